import type { Layer } from "../scene";
import { toScreen, type Viewport } from "../viewport";

const HATCH_GAP = 8; // pixels
const LEAST_RADIUS = 4; // pixels

/** Across the screen rather than each disc, whose size has no bound when zoomed in. */
function hatch(context: CanvasRenderingContext2D, { width, height }: Viewport) {
  context.beginPath();
  for (let x = 0; x < width + height; x += HATCH_GAP) {
    context.moveTo(x, 0);
    context.lineTo(x - height, height);
  }
  context.stroke();
}

export const drawHazards: Layer = (context, view, { hazards, palette }) => {
  if (hazards.length === 0) return;
  const discs = new Path2D();
  for (const hazard of hazards) {
    const { x, y } = toScreen(view, hazard);
    const radius = Math.max(hazard.radius * view.scale, LEAST_RADIUS);
    discs.moveTo(x + radius, y);
    discs.arc(x, y, radius, 0, 2 * Math.PI);
  }
  context.strokeStyle = palette.warning;
  context.lineWidth = 2;
  context.stroke(discs);
  context.clip(discs);
  context.lineWidth = 1;
  context.globalAlpha = 0.7;
  hatch(context, view);
};
