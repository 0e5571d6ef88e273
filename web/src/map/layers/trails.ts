import type { Layer } from "../scene";
import { toScreen } from "../viewport";

export const drawTrails: Layer = (context, view, { markers }) => {
  context.lineJoin = context.lineCap = "round";
  for (const { trail, colour, chosen } of markers) {
    context.beginPath();
    for (const place of trail) {
      const { x, y } = toScreen(view, place);
      context.lineTo(x, y);
    }
    context.strokeStyle = colour;
    context.lineWidth = chosen ? 1.75 : 1.25;
    context.globalAlpha = chosen ? 0.85 : 0.65;
    context.stroke();
  }
};
