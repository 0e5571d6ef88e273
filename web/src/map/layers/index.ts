import type { Layer } from "../scene";
import type { Viewport } from "../viewport";
import { drawApproaches } from "./approaches";
import { drawArea } from "./area";
import { drawCells } from "./cells";
import { drawCourses } from "./courses";
import { faded } from "./faded";
import { drawGrid } from "./grid";
import { drawHazards } from "./hazards";
import { drawLabels } from "./labels";
import { drawCone, drawReadings } from "./readings";
import { drawRovers } from "./rovers";
import { drawRuler } from "./ruler";
import { drawTracks } from "./tracks";
import { drawLesson, drawTrails } from "./trails";

/** From the bottom up. */
export const LAYERS: Layer[] = [
  drawCells,
  drawGrid,
  drawArea,
  faded("hazards", drawHazards),
  drawLesson,
  faded("trails", drawTrails),
  faded("trails", drawTracks),
  drawReadings,
  faded("paths", drawApproaches),
  faded("paths", drawCourses),
  drawRovers,
  drawLabels,
  drawCone,
  drawRuler,
];

export function paint<Drawn>(
  canvas: HTMLCanvasElement,
  view: Viewport,
  scene: Drawn,
  layers: Layer<Drawn>[],
) {
  const context = canvas.getContext("2d");
  if (!context) return;
  const width = Math.round(view.width * devicePixelRatio);
  const height = Math.round(view.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, view.width + 1, view.height + 1);
  for (const draw of layers) {
    context.save();
    draw(context, view, scene);
    context.restore();
  }
}
