// A map's tiles as one picture, in which only those that change are painted again.
import { isFieldLayer, type MapLayer } from "../api/maps";
import type { Cells, TiledMap } from "../api/tiles";
import type { Palette } from "../ui/theme";
import { type Range, type Shading, shadingOf } from "./shading";
import { type Bounds, boundsOf, type Point } from "./viewport";

export interface Raster {
  map: TiledMap;
  image: OffscreenCanvas;
  /** In metres. */
  topLeft: Point;
  /** Opposite corners of the cells that are known; empty if none is. */
  knownCorners: Point[];
  /** Its cells are samples of something continuous, and are blended. */
  smooth: boolean;
  /** What the colours stand for. */
  range: Range;
  /** The colour of all that lies outside the tiles, if that is not clear. */
  beyond?: string;
}

function pixelsOf({ values }: Cells, side: number, shading: Shading, colours: Uint32Array) {
  const { low, high } = shading.range;
  const pixels = new ImageData(side, side);
  const cells = new Uint32Array(pixels.data.buffer);
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const step = Math.round((255 * (shading.shown(value) - low)) / (high - low));
    const flipped = (side - 1 - Math.floor(cell / side)) * side + (cell % side);
    cells[flipped] = colours[Math.min(Math.max(step, 0), 255)] ?? 0;
  });
  return pixels;
}

const placeOf = ({ origin, resolution }: TiledMap, column: number, row: number) => ({
  x: origin[0] + column * resolution,
  y: origin[1] + row * resolution,
});

function knownCorners(map: TiledMap): Point[] {
  const corners = [...map.tiles.values()].map(({ x, y, cells: { known } }) => [
    placeOf(map, x * map.side + known.left, y * map.side + known.bottom),
    placeOf(map, x * map.side + known.right, y * map.side + known.top),
  ]);
  const box = boundsOf(corners);
  if (!box) return [];
  return [
    { x: box.left, y: box.bottom },
    { x: box.right, y: box.top },
  ];
}

/** Keeps one layer's picture from one version of its map to the next. */
export class Mosaic {
  private image = new OffscreenCanvas(1, 1);
  /** The outermost tiles that the picture has room for. */
  private frame: Bounds = { left: 0, right: 0, bottom: 0, top: 0 };
  private painted: TiledMap["tiles"] = new Map();
  private signature = "";
  private colours: Uint32Array = new Uint32Array();
  private last: { palette: Palette; raster: Raster } | undefined;

  constructor(private readonly layer: MapLayer) {}

  rasterOf(map: TiledMap, palette: Palette): Raster {
    if (this.last?.raster.map === map && this.last.palette === palette) return this.last.raster;
    const shading = shadingOf(this.layer, map, palette);
    this.reframe(map);
    this.repaint(map, shading);
    const raster = {
      map,
      image: this.image,
      topLeft: placeOf(map, this.frame.left * map.side, (this.frame.top + 1) * map.side),
      knownCorners: knownCorners(map),
      smooth: isFieldLayer(this.layer),
      range: shading.range,
      beyond: shading.beyond,
    };
    this.last = { palette, raster };
    return raster;
  }

  /** Fits the picture to the tiles, carrying over what is painted. */
  private reframe({ tiles, side }: TiledMap) {
    const frame = boundsOf([[...tiles.values()]]) ?? this.frame;
    const width = (frame.right - frame.left + 1) * side;
    const height = (frame.top - frame.bottom + 1) * side;
    const across = (this.frame.left - frame.left) * side;
    const down = (frame.top - this.frame.top) * side;
    if (!across && !down && width === this.image.width && height === this.image.height) return;
    const image = new OffscreenCanvas(width, height);
    image.getContext("2d")?.drawImage(this.image, across, down);
    [this.image, this.frame] = [image, frame];
  }

  private repaint({ tiles, side }: TiledMap, shading: Shading) {
    const context = this.image.getContext("2d");
    const corner = ({ x, y }: Point) =>
      [(x - this.frame.left) * side, (this.frame.top - y) * side] as const;
    const recoloured = shading.signature !== this.signature;
    if (recoloured) [this.signature, this.colours] = [shading.signature, shading.colours()];
    for (const [key, tile] of this.painted)
      if (!tiles.has(key)) context?.clearRect(...corner(tile), side, side);
    for (const [key, tile] of tiles)
      if (recoloured || this.painted.get(key)?.cells !== tile.cells)
        context?.putImageData(pixelsOf(tile.cells, side, shading, this.colours), ...corner(tile));
    this.painted = tiles;
  }
}
