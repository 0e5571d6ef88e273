import type { Raster } from "../raster";
import type { Layer } from "../scene";
import { toScreen, type Viewport } from "../viewport";
import { drawFaded } from "./faded";

function drawRaster(context: CanvasRenderingContext2D, view: Viewport, raster: Raster) {
  const { image, topLeft, map, smooth, beyond } = raster;
  if (beyond) {
    context.fillStyle = beyond;
    context.fillRect(0, 0, view.width, view.height);
  }
  const corner = toScreen(view, topLeft);
  const cell = map.resolution * view.scale;
  // Only the cells in view, because a canvas loses precision on a picture far larger than itself.
  const visible = (start: number, pixels: number, cells: number) => {
    const first = Math.max(0, Math.floor(-start / cell));
    return [first, Math.min(cells, Math.ceil((pixels - start) / cell)) - first] as const;
  };
  const [column, columns] = visible(corner.x, view.width, image.width);
  const [row, rows] = visible(corner.y, view.height, image.height);
  if (columns <= 0 || rows <= 0) return;
  // Cells stay crisp, until they are so small that thin walls would drop out between pixels.
  context.imageSmoothingEnabled = smooth || cell * devicePixelRatio < 1;
  context.imageSmoothingQuality = "high";
  context.translate(corner.x + column * cell, corner.y + row * cell);
  context.drawImage(image, column, row, columns, rows, 0, 0, columns * cell, rows * cell);
}

export const drawCells: Layer = (context, view, { sheets }) => {
  for (const { raster, opacity, from, to } of sheets) {
    const [left, right] = [Math.round(from * view.width), Math.round(to * view.width)];
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, view.height);
    context.clip();
    drawFaded(context, opacity, (apart) => drawRaster(apart, view, raster));
    context.restore();
  }
};
