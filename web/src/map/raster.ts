// A map picture from the station, in the theme's colours.
import type { MapPicture } from "../api/maps";
import type { Point } from "./viewport";

export interface Raster {
  image: OffscreenCanvas;
  /** In metres, as is `resolution`. */
  topLeft: Point;
  resolution: number;
  /** Opposite corners of the cells that are known; empty if none is. */
  knownCorners: Point[];
  /** Its cells are samples of something continuous, and are blended. */
  smooth?: boolean;
}

/** Also finds the columns and rows that hold known cells, since the picture is padded. */
function recolour({ data, width, height }: ImageData, colours: Uint32Array) {
  const coloured = new ImageData(width, height);
  const cells = new Uint32Array(coloured.data.buffer);
  const known = { left: width, right: 0, top: height, bottom: 0 };
  for (let row = 0, cell = 0; row < height; row++) {
    for (let column = 0; column < width; column++, cell++) {
      if (!data[cell * 4 + 3]) continue;
      cells[cell] = colours[data[cell * 4] ?? 0] ?? 0;
      known.left = Math.min(known.left, column);
      known.right = Math.max(known.right, column + 1);
      known.top = Math.min(known.top, row);
      known.bottom = row + 1;
    }
  }
  return { coloured, known };
}

/** `colours` has one for each grey. */
export function rasterOf(
  { pixels, origin, resolution }: Pick<MapPicture, "pixels" | "origin" | "resolution">,
  colours: Uint32Array,
): Raster {
  const { coloured, known } = recolour(pixels, colours);
  const image = new OffscreenCanvas(pixels.width, pixels.height);
  image.getContext("2d")?.putImageData(coloured, 0, 0);
  const corner = (column: number, row: number) => ({
    x: origin.x + column * resolution,
    y: origin.y + (pixels.height - row) * resolution,
  });
  const corners = [corner(known.left, known.top), corner(known.right, known.bottom)];
  return { image, topLeft: corner(0, 0), resolution, knownCorners: known.right ? corners : [] };
}
