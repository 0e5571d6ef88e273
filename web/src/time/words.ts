// Rover time in words: UTC where the clock is a date, and seconds where it is not.
import { duration, fixed, isDated, utcClock, utcDate } from "../ui/format";

/** The station keeps microseconds. */
const MOST_DECIMALS = 6;
const [DAY, YEAR] = [86400, 31557600];

/** The nearest time that the station can tell apart, without the dust of arithmetic. */
export const toTheMicrosecond = (t: number) => Number(t.toFixed(MOST_DECIMALS));

/** A Date holds only milliseconds, so the fraction is written apart from it. */
function dateAndClock(t: number, decimals: number) {
  const [whole, fraction] = t.toFixed(decimals).split(".");
  return [
    utcDate(Number(whole)),
    utcClock(Number(whole)) + (fraction ? `.${fraction}` : ""),
  ] as const;
}

const decimalsOf = (t: number) => t.toFixed(MOST_DECIMALS).replace(/^.*\.|0+$/g, "").length;

/** Says which kind of clock it is. Unless told, with as many decimals as the time has. */
export function exactTime(t: number, decimals = decimalsOf(t)) {
  return isDated(t) ? `${dateAndClock(t, decimals).join(" ")} UTC` : `t = ${fixed(t, decimals)} s`;
}

export function tickLabel(t: number, step: number) {
  const decimals = Math.min(decimalsOf(step), MOST_DECIMALS);
  if (!isDated(t)) return `${fixed(t, decimals)} s`;
  return dateAndClock(t, decimals)[step >= DAY ? 0 : 1];
}

export const lengthOf = (seconds: number) =>
  seconds < 2 * YEAR ? duration(seconds) : `${Math.floor(seconds / YEAR)} years`;
