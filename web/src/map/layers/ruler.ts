import type { Layer } from "../scene";
import { toScreen } from "../viewport";
import { trace } from "./trails";

export const drawRuler: Layer = (context, view, { ruler, palette }) => {
  context.lineJoin = context.lineCap = "round";
  trace(context, view, ruler);
  // Cased, so that it shows on any colour.
  context.strokeStyle = context.fillStyle = palette.surface;
  context.lineWidth = 5;
  context.stroke();
  context.strokeStyle = palette.text;
  context.lineWidth = 2;
  context.stroke();
  for (const { x, y } of ruler.map((point) => toScreen(view, point))) {
    context.beginPath();
    context.arc(x, y, 4, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
};
