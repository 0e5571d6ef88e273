// Sonar readings: a mark where each one ends, and the whole cone of one.
import { isDropout, type Reading } from "../../api/sonar";
import { apart } from "../gestures";
import type { Layer } from "../scene";
import { type Point, toScreen, type Viewport } from "../viewport";

const POINTING_REACH = 9; // pixels

/** Outlines about the origin, to be stroked. The shape says what the tint does, and more. */
export const READING_MARKS = {
  echo: "M-.8 0a.8 .8 0 101.6 0a.8 .8 0 10-1.6 0",
  dropout: "M-2.6-2.6l5.2 5.2M-2.6 2.6l5.2-5.2",
  silence: "M-4 0a4 4 0 108 0a4 4 0 10-8 0",
};

/** The middle of its arc, on the screen. */
export const tipOf = ({ x, y, theta, range }: Reading, view: Viewport) =>
  toScreen(view, { x: x + range * Math.cos(theta), y: y + range * Math.sin(theta) });

/** The one whose mark is nearest to a pixel, if any is near. */
export function readingAt(at: Point, view: Viewport, readings: Reading[]) {
  let [nearest, least]: [Reading | null, number] = [null, POINTING_REACH];
  for (const reading of readings) {
    const gap = apart(at, tipOf(reading, view));
    if (gap <= least) [nearest, least] = [reading, gap];
  }
  return nearest;
}

export const drawReadings: Layer = (context, view, { readings, tintOf }) => {
  const echo = new Path2D(READING_MARKS.echo);
  const dropout = new Path2D(READING_MARKS.dropout);
  const silence = new Path2D(READING_MARKS.silence);
  context.lineCap = "round";
  for (const reading of readings) {
    const { x, y } = tipOf(reading, view);
    context.save();
    context.translate(x, y);
    context.strokeStyle = tintOf(reading.p_dropout);
    // A missing echo is weak evidence, and must not drown the rest.
    context.lineWidth = reading.echo ? 1.75 : 1;
    context.globalAlpha = reading.echo ? 1 : 0.55;
    if (!reading.echo) context.stroke(silence);
    if (isDropout(reading)) context.stroke(dropout);
    else if (reading.echo) context.stroke(echo);
    context.restore();
  }
};

/** The sector, which the reading says is empty, and the arc from which its echo came. */
export const drawCone: Layer = (context, view, { cone, tintOf }) => {
  if (!cone) return;
  const { x, y } = toScreen(view, cone);
  const traceArc = () =>
    context.arc(
      x,
      y,
      cone.range * view.scale,
      -cone.theta - cone.beam / 2,
      -cone.theta + cone.beam / 2,
    );
  context.fillStyle = context.strokeStyle = tintOf(cone.p_dropout);
  context.lineJoin = "round";
  context.beginPath();
  context.moveTo(x, y);
  traceArc();
  context.closePath();
  context.stroke();
  context.globalAlpha = 0.2;
  context.fill();
  if (!cone.echo) return;
  context.globalAlpha = 1;
  context.lineWidth = 4;
  context.beginPath();
  traceArc();
  context.stroke();
};
