// The ways to a stuck rover: a band for a rescuer that is on its way, and dots for a candidate.
import type { Layer } from "../scene";
import { toScreen } from "../viewport";

export const drawApproaches: Layer = (context, view, { approaches }) => {
  context.lineJoin = context.lineCap = "round";
  for (const { path, colour, underWay } of approaches) {
    context.beginPath();
    // From the far end backwards, so that the dots stand still as the rover moves.
    for (const { x, y } of path.map((point) => toScreen(view, point)).reverse())
      context.lineTo(x, y);
    context.strokeStyle = colour;
    context.lineWidth = underWay ? 12 : 5;
    context.globalAlpha = underWay ? 0.3 : 1;
    context.setLineDash(underWay ? [] : [0, 10]);
    context.stroke();
  }
};
