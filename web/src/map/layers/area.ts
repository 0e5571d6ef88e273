import { cornersOf, type Layer } from "../scene";
import { toScreen } from "../viewport";

/** Pixels beyond the screen at which an edge is cut off, since every dash of it costs time. */
const OVERHANG = 10;

export const drawArea: Layer = (context, view, { area, palette }) => {
  if (!area) return;
  const within = (at: number, size: number) => Math.min(Math.max(at, -OVERHANG), size + OVERHANG);
  context.beginPath();
  for (const corner of cornersOf(area)) {
    const { x, y } = toScreen(view, corner);
    context.lineTo(within(x, view.width), within(y, view.height));
  }
  context.closePath();
  context.strokeStyle = palette.muted;
  context.lineWidth = 1.5;
  context.setLineDash([3, 4]);
  context.stroke();
};
