/** Seconds. The station adds no motion across a longer gap either. */
const LEAST_SILENCE = 5;
const SILENCE_IN_STEPS = 10;

/** Thinned rows are far apart too, so a silence is judged against the usual step. */
export function shortestSilence(rows: { t: number }[]) {
  const steps = Float64Array.from(rows, (row, index) => row.t - (rows[index - 1] ?? row).t).sort();
  return Math.max(LEAST_SILENCE, SILENCE_IN_STEPS * (steps[Math.floor(steps.length * 0.75)] ?? 0));
}
