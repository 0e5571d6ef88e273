// A field's values as a map picture, stretched over their range.
import type { FieldGrid } from "../api/fields";
import { roundedUp } from "../chart/scales";
import { pointOf } from "./viewport";

/** The values at the two ends of a colour scale, and the decimals that they need. */
export interface Range {
  low: number;
  high: number;
  decimals: number;
}

/** Its ends are round numbers, so that the colours hold still while a live map changes a little. */
function rangeOf(values: number[]): Range {
  const least = values.reduce((a, b) => Math.min(a, b));
  const greatest = values.reduce((a, b) => Math.max(a, b));
  const step = roundedUp((greatest - least || 1) / 20);
  const low = Math.floor(least / step) * step;
  const high = Math.max(Math.ceil(greatest / step) * step, low + step);
  return { low, high, decimals: Math.max(0, -Math.floor(Math.log10(step))) };
}

/** A variance is pictured as a standard deviation, which has the field's own units. */
export function fieldPicture(grid: FieldGrid, variance: boolean) {
  const { origin, resolution, width, height } = grid;
  const shown = (value: number) => (variance ? Math.sqrt(Math.max(value, 0)) : value);
  const known = grid.values.filter((value) => value !== null).map(shown);
  if (known.length === 0) return null;
  const range = rangeOf(variance ? [0, ...known] : known);
  const pixels = new ImageData(width, height);
  grid.values.forEach((value, cell) => {
    if (value === null) return;
    const at = 4 * ((height - 1 - Math.floor(cell / width)) * width + (cell % width));
    pixels.data[at] = (255 * (range.high - shown(value))) / (range.high - range.low);
    pixels.data[at + 3] = 255;
  });
  return { pixels, origin: pointOf(origin), resolution, range };
}
