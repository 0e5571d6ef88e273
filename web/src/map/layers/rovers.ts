import { type Condition, CONDITIONS } from "../../state/condition";
import type { Palette } from "../../ui/theme";
import type { Fleet, Layer, Marker } from "../scene";
import { toScreen, type Viewport } from "../viewport";

const LEAST_RADIUS = 9; // pixels
const RING_GAP = 6; // pixels
/** A circle of this many standard deviations holds 95% of a round Gaussian. */
export const UNCERTAINTY_SIGMAS = 2.45;
/** The dashes of the ring that marks a condition. */
const RINGS: Partial<Record<Condition, number[]>> = { entrapped: [], slipping: [6, 4] };

const bodyRadius = (marker: Marker, view: Viewport) =>
  Math.max(marker.radius * view.scale, LEAST_RADIUS);

/** Pixels from a rover's centre to the edge of its marks. */
export const markerReach = (marker: Marker, view: Viewport) => bodyRadius(marker, view) + RING_GAP;

function circle(context: CanvasRenderingContext2D, radius: number) {
  context.beginPath();
  context.arc(0, 0, radius, 0, 2 * Math.PI);
}

function drawUncertainty(context: CanvasRenderingContext2D, radius: number, colour: string) {
  context.fillStyle = context.strokeStyle = colour;
  circle(context, radius);
  context.globalAlpha = 0.12;
  context.fill();
  context.globalAlpha = 0.5;
  context.stroke();
  context.globalAlpha = 1;
}

function drawRing(
  context: CanvasRenderingContext2D,
  radius: number,
  marker: Marker,
  palette: Palette,
) {
  const dashes = RINGS[marker.condition];
  if (!dashes) return;
  context.strokeStyle = palette[CONDITIONS[marker.condition].tone];
  context.lineWidth = 3;
  context.setLineDash(dashes);
  circle(context, radius);
  context.stroke();
  context.setLineDash([]);
}

/** A disc with an arrowhead for the heading. It is hollow where the rover may no longer be. */
function drawBody(
  context: CanvasRenderingContext2D,
  radius: number,
  marker: Marker,
  palette: Palette,
) {
  const stale = marker.condition === "silent" || marker.condition === "unknown";
  const [ground, ink] = stale ? [palette.surface, marker.colour] : [marker.colour, palette.surface];
  context.fillStyle = ground;
  context.strokeStyle = ink;
  context.lineWidth = 1.5;
  circle(context, radius);
  context.fill();
  context.stroke();

  context.rotate(-marker.pose.theta);
  context.scale(radius, radius);
  context.fillStyle = ink;
  context.fill(new Path2D("M.72 0 L-.48 .5 L-.2 0 L-.48 -.5 Z"));
}

export const drawRovers: Layer<Fleet> = (context, view, { markers, palette }) => {
  for (const marker of markers) {
    const { x, y } = toScreen(view, marker.pose);
    context.save();
    context.translate(x, y);
    drawUncertainty(context, marker.pose.sigma * UNCERTAINTY_SIGMAS * view.scale, marker.colour);
    drawRing(context, markerReach(marker, view), marker, palette);
    drawBody(context, bodyRadius(marker, view), marker, palette);
    context.restore();
  }
};
