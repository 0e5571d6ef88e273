import type { Layer } from "../scene";
import { type Point, toScreen, type Viewport } from "../viewport";

export function trace(context: CanvasRenderingContext2D, view: Viewport, line: Point[]) {
  context.beginPath();
  for (const place of line) {
    const { x, y } = toScreen(view, place);
    context.lineTo(x, y);
  }
}

/** A broad band, which is how a route looks wherever it is drawn. */
export function drawBand(
  context: CanvasRenderingContext2D,
  view: Viewport,
  line: Point[],
  colour: string,
) {
  context.lineJoin = context.lineCap = "round";
  context.strokeStyle = colour;
  context.lineWidth = 11;
  trace(context, view, line);
  context.stroke();
}

export const drawLesson: Layer = (context, view, { lesson, palette }) => {
  context.globalAlpha = 0.35;
  drawBand(context, view, lesson, palette.accent);
};

export const drawTrails: Layer = (context, view, { markers, tracks }) => {
  context.lineJoin = context.lineCap = "round";
  for (const { trail, colour, chosen } of markers) {
    if (chosen && tracks) continue;
    trace(context, view, trail);
    context.strokeStyle = colour;
    context.lineWidth = chosen ? 1.75 : 1.25;
    context.globalAlpha = chosen ? 0.85 : 0.65;
    context.stroke();
  }
};
