// The vertical scale of a plot. It fits the bulk of the values, so that a wild one cannot flatten it.
import { roundedUp } from "../chart/scales";

/** The share of the values, at either end, that has no say in what the bulk is. */
const TAIL = 0.05;
/** A value is wild when it is this many times the bulk's size away from it. */
const REACH = 20;
/** Beyond this, arithmetic on the scale could overflow. */
const GREATEST = 1e300;
const MARGIN = 0.06;

function tame(values: number[]) {
  const sorted = Float64Array.from(values.filter((value) => Math.abs(value) < GREATEST)).sort();
  const tail = sorted.length > 2 ? Math.ceil(sorted.length * TAIL) : 0;
  const [low = 0, high = 0] = [sorted[tail], sorted.at(-1 - tail)];
  const reach = REACH * (Math.max(high - low, Math.abs(low), Math.abs(high)) || 1);
  return sorted.filter((value) => value >= low - reach && value <= high + reach);
}

export const valueText = (value: number, figures = 15) => {
  const rounded = Number(value.toPrecision(figures));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−");
};

export function valueScale(values: number[], bounds?: [number, number]) {
  const kept = bounds ?? tame(values);
  const [least = 0, greatest = 0] = [kept[0], kept.at(-1)];
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  const flat = greatest - least <= Math.max(size * 1e-12, 1 / GREATEST);
  const margin = flat
    ? Math.max(size / 10, size < 1 / GREATEST ? 1 : 0)
    : (greatest - least) * MARGIN;
  const [low, high] = [least - margin, greatest + margin];
  return {
    /** From 0 at the bottom to 1 at the top, and beyond them for what is off scale. */
    shareOf: (value: number) => (value - low) / (high - low),
    /** About so many round values. */
    ticks(count: number) {
      const step = roundedUp((high - low) / count);
      const first = Math.ceil(low / step);
      const length = Math.floor(high / step) - first + 1;
      return Array.from({ length }, (_, index) => (first + index) * step);
    },
  };
}

export type ValueScale = ReturnType<typeof valueScale>;
