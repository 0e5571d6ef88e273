// How a layer's values become colours.
import type { MapLayer } from "../api/maps";
import type { TiledMap } from "../api/tiles";
import { roundedUp } from "../chart/scales";
import type { Palette } from "../ui/theme";
import { entropyColours, occupancyColours, rampColours } from "./colours";

/** The values at the two ends of a colour scale, and the decimals that they need. */
export interface Range {
  low: number;
  high: number;
  decimals: number;
}

export interface Shading {
  /** Two that have the same signature give the same colours. */
  signature: string;
  /** One for each of 256 even steps along `range`. */
  colours: () => Uint32Array;
  range: Range;
  /** Turns a cell's value into what is placed in `range`. */
  shown: (value: number) => number;
  /** The colour of all that lies outside the tiles, if that is not clear. */
  beyond?: string;
}

const UNIT: Range = { low: 0, high: 1, decimals: 0 };

/** A variance is pictured as a standard deviation, which has the field's own units. */
export const deviationOf = (variance: number) => Math.sqrt(Math.max(variance, 0));

/** Its ends are round numbers, so that the colours hold still while a live map changes a little. */
function rangeOf(least: number, greatest: number): Range {
  if (least > greatest) return UNIT;
  const step = roundedUp((greatest - least || 1) / 20);
  const low = Math.floor(least / step) * step;
  const high = Math.max(Math.ceil(greatest / step) * step, low + step);
  return { low, high, decimals: Math.max(0, -Math.floor(Math.log10(step))) };
}

function scaleOf(layer: MapLayer, map: TiledMap, palette: Palette): Omit<Shading, "signature"> {
  const cells = [...map.tiles.values()].map(({ cells }) => cells);
  const least = Math.min(...cells.map(({ least }) => least));
  const greatest = Math.max(...cells.map(({ greatest }) => greatest));
  const plain = { range: UNIT, shown: (value: number) => value };
  switch (layer) {
    case "entropy":
      return { ...plain, colours: () => entropyColours(palette), beyond: palette.uncertain };
    case "field":
      return {
        ...plain,
        colours: () => rampColours(palette.field),
        range: rangeOf(least, greatest),
      };
    case "field-deviation":
      return {
        colours: () => rampColours(palette.deviation),
        range: rangeOf(0, deviationOf(greatest)),
        shown: deviationOf,
        beyond: palette.deviation.at(-1),
      };
    default:
      return { ...plain, colours: () => occupancyColours(palette, map.prior ?? 0.5) };
  }
}

export function shadingOf(layer: MapLayer, map: TiledMap, palette: Palette): Shading {
  const scale = scaleOf(layer, map, palette);
  const prior = layer.startsWith("occupancy") && map.prior;
  return { ...scale, signature: JSON.stringify([scale.range, prior, palette]) };
}
