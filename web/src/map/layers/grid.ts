import type { Layer, Scene } from "../scene";
import { gridStep, toScreen, visibleBounds } from "../viewport";

function multiples(step: number, low: number, high: number) {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

export const drawGrid: Layer<Pick<Scene, "palette">> = (context, view, { palette }) => {
  const step = gridStep(view);
  const { left, right, bottom, top } = visibleBounds(view);
  context.fillStyle = palette.grid;
  for (const x of multiples(step, left, right))
    context.fillRect(Math.round(toScreen(view, { x, y: 0 }).x), 0, 1, view.height);
  for (const y of multiples(step, bottom, top))
    context.fillRect(0, Math.round(toScreen(view, { x: 0, y }).y), view.width, 1);
};
