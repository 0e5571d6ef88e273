import type uPlot from "uplot";
import { fixed, isDated, utcClock, utcDate } from "../ui/format";
import type { Palette } from "../ui/theme";

export const AXIS_HEIGHT = 26;

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const times = (unit: number, factors: number[]) => factors.map((factor) => factor * unit);

export const CLOCK_STEPS = [
  ...[0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30],
  ...times(MINUTE, [1, 2, 5, 10, 15, 30]),
  ...times(HOUR, [1, 2, 3, 6, 12]),
  ...times(DAY, [1, 2, 7, 30, 90, 365, 1825, 3650, 18250]),
];
const DECIMAL_STEPS = Array.from({ length: 14 }, (_, power) =>
  [1, 2, 5].map((digit) => (digit * 10 ** power) / 10),
).flat();

function tickLabel(t: number, step: number) {
  const decimals = step < 1 ? 1 : 0;
  if (!isDated(t)) return `${fixed(t, decimals)} s`;
  return step >= DAY ? utcDate(t) : utcClock(t, decimals);
}

/** Rover time: UTC where it is a date, and plain seconds where it is not. */
export function timeAxis(palette: Palette): uPlot.Axis {
  return {
    size: AXIS_HEIGHT,
    space: 96,
    gap: 3,
    font: `11px ${palette.font}`,
    stroke: palette.muted,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { stroke: palette.line, width: 1, size: 4 },
    incrs: (_plot, _axis, _from, to) => (isDated(to) ? CLOCK_STEPS : DECIMAL_STEPS),
    values: (_plot, ticks, _axis, _space, step) => ticks.map((t) => tickLabel(t, step)),
  };
}
