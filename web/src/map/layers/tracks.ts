// Three accounts of where the chosen rover has been, and how sure the best of them is.
import type { SmoothedPose } from "../../api/fields";
import { apart } from "../gestures";
import type { Layer } from "../scene";
import { gridStep, type Point, toScreen, type Viewport } from "../viewport";
import { UNCERTAINTY_SIGMAS } from "./rovers";
import { trace } from "./trails";

/** Pixels of the surface's colour beside a line, so that it shows on any colour of a field. */
const CASING = 0.75;
/** Squares of the grid between ellipses. */
const ELLIPSE_SPACING = 1;

interface Pen {
  colour: string;
  width: number;
  dashes?: number[];
}

function strokeCased(context: CanvasRenderingContext2D, pen: Pen, casing: string) {
  context.setLineDash(pen.dashes ?? []);
  context.strokeStyle = casing;
  context.lineWidth = pen.width + 2 * CASING;
  context.globalAlpha = 0.7;
  context.stroke();
  context.strokeStyle = pen.colour;
  context.lineWidth = pen.width;
  context.globalAlpha = 1;
  context.stroke();
}

/** Those in view that are clear of all earlier ones, so that laps do not pile their ellipses up. */
function spacedOut(track: SmoothedPose[], view: Viewport) {
  const spacing = ELLIPSE_SPACING * gridStep(view);
  const reach = Math.hypot(view.width, view.height) / view.scale;
  const kept: SmoothedPose[] = [];
  for (const pose of track)
    if (apart(pose, view.centre) < reach && kept.every((other) => apart(pose, other) >= spacing))
      kept.push(pose);
  return kept;
}

function traceEllipse(context: CanvasRenderingContext2D, view: Viewport, pose: SmoothedPose) {
  const { x, y } = toScreen(view, pose);
  const scale = UNCERTAINTY_SIGMAS * view.scale;
  const [major, minor] = [pose.sigma_major * scale, pose.sigma_minor * scale];
  context.beginPath();
  context.ellipse(x, y, major, minor, -pose.sigma_angle, 0, 2 * Math.PI);
}

export const drawTracks: Layer = (context, view, { tracks, markers, palette }) => {
  const rover = markers.find(({ chosen }) => chosen);
  if (!tracks || !rover) return;
  const draw = (line: Point[], pen: Pen) => {
    trace(context, view, line);
    strokeCased(context, pen, palette.surface);
  };
  context.lineJoin = context.lineCap = "round";
  draw(tracks.odometry, { colour: palette.odometry, width: 2, dashes: [7, 8] });
  draw(rover.trail, { colour: palette.accent, width: 3.5, dashes: [0, 7] });
  for (const pose of spacedOut(tracks.smoothed, view)) {
    traceEllipse(context, view, pose);
    context.globalAlpha = 0.8;
    context.setLineDash([]);
    context.strokeStyle = palette.text;
    context.lineWidth = 1;
    context.fillStyle = palette.surface;
    context.stroke();
    context.globalAlpha = 0.25;
    context.fill();
  }
  draw(tracks.smoothed, { colour: palette.text, width: 2 });
};
