// Places a plot's samples in a unit square.
import type { Stretch } from "../api/moments";
import type { Sample } from "../api/plots";
import { shortestSilence } from "../chart/silences";
import { clamped, TimeScale } from "../time/scale";
import { valueScale } from "./value-scale";

export interface Dot extends Sample {
  x: number;
  /** From the top. */
  y: number;
  offScale: "above" | "below" | null;
  /** No line comes to it from the one before. */
  afterSilence: boolean;
}

/** Without `range`, the time axis fits the samples. */
export function figureOf(name: string, rows: Sample[], range: Stretch | null) {
  const silence = shortestSilence(rows);
  const steps = rows.map(({ t }, index): Stretch => [rows[index - 1]?.t ?? t, t]);
  const isSilence = ([from, to]: Stretch) => to - from > silence;
  const times = new TimeScale(
    range ?? [rows[0]?.t ?? 0, rows.at(-1)?.t ?? 0],
    steps.filter(isSilence),
  );
  const values = valueScale(
    rows.map(({ value }) => value),
    name.startsWith("mobility.p_") ? [0, 1] : undefined,
  );
  const dots = rows.map((row, index): Dot => {
    const height = values.shareOf(row.value);
    const side = height > 1 ? "above" : "below";
    const step = steps[index];
    return {
      ...row,
      x: times.shareOf(row.t),
      y: 1 - clamped(height),
      offScale: height === clamped(height) ? null : side,
      afterSilence: index === 0 || !step || isSilence(step),
    };
  });
  return { times, values, dots };
}

export type Figure = ReturnType<typeof figureOf>;
