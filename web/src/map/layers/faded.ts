import type { Drawing } from "../../state/use-layers";
import type { Layer } from "../scene";

const scratch = document.createElement("canvas");

/** Fades all that `draw` paints as one, so that no part of it shows through another. */
export function drawFaded(
  context: CanvasRenderingContext2D,
  opacity: number,
  draw: (context: CanvasRenderingContext2D) => void,
) {
  if (opacity === 1) draw(context);
  if (opacity === 1 || opacity === 0) return;
  const { width, height } = context.canvas;
  const apart = scratch.getContext("2d");
  if (!apart || width * height === 0) return;
  if (scratch.width !== width || scratch.height !== height)
    Object.assign(scratch, { width, height });
  apart.clearRect(0, 0, width, height);
  apart.save();
  apart.setTransform(context.getTransform());
  draw(apart);
  apart.restore();
  context.resetTransform();
  context.globalAlpha = opacity;
  context.drawImage(scratch, 0, 0);
}

/** The layer, at the opacity that the scene gives to that kind of drawing. */
export const faded =
  (drawing: Drawing, layer: Layer): Layer =>
  (context, view, scene) =>
    drawFaded(context, scene.opacities[drawing], (apart) => layer(apart, view, scene));
