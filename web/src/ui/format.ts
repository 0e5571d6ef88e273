/** Early 1973. A rover time past it is a date; one before it counts from boot or from zero. */
const DATED_FROM = 1e8;
const DATED_UNTIL = 253402300800; // The year 10000.

export const isDated = (t: number) => t >= DATED_FROM && t < DATED_UNTIL;

const iso = (t: number) => new Date(t * 1000).toISOString();
export const utcDate = (t: number) => iso(t).slice(0, 10);
export const utcClock = (t: number, decimals = 0) =>
  iso(t).slice(11, decimals ? 20 + decimals : 19);

/** With a true minus sign, and never "−0.00". */
export function fixed(value: number, decimals: number) {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text.replace("-", "−");
}

/** To three figures, for a value whose units are the user's. */
export const significant = (value: number) => String(Number(value.toPrecision(3)));

/** A time on any clock. The date is left out when it is that of `now`. */
export function moment(t: number, now: number, clockDecimals = 0) {
  if (!isDated(t)) return `t = ${fixed(t, 1)} s`;
  const date = utcDate(t) === utcDate(now) ? "" : `${utcDate(t)} `;
  return `${date}${utcClock(t, clockDecimals)} UTC`;
}

export function duration(seconds: number) {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 172800) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86400)} days`;
}

/** As "45 s" or "4 min 05 s", and never below zero. */
export function countdown(seconds: number) {
  const whole = Math.max(Math.round(seconds), 0);
  const rest = String(whole % 60).padStart(2, "0");
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${rest} s`;
}

export function age(then: number | null, now: number) {
  if (then === null) return "never";
  return now - then < 3 ? "just now" : `${duration(now - then)} ago`;
}

export function distance(metres: number) {
  if (metres >= 1000) return `${metres / 1000} km`;
  return metres >= 1 ? `${metres} m` : `${Math.round(metres * 1000) / 10} cm`;
}

export const speed = (metresASecond: number) => `${fixed(metresASecond, 2)} m/s`;

export const degrees = (radians: number, decimals = 0) =>
  `${fixed((radians * 180) / Math.PI, decimals)}°`;

export const place = ({ x, y }: { x: number; y: number }) =>
  `x ${fixed(x, 2)} m, y ${fixed(y, 2)} m`;

export const count = (value: number) => value.toLocaleString("en");
export const counted = (value: number, noun: string) =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function fileSize(bytes: number) {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 3);
  return `${significant(bytes / 1000 ** power)} ${["bytes", "kB", "MB", "GB"][power] ?? ""}`;
}

export const percent = (probability: number) => `${Math.round(probability * 100)}%`;
export const percentIfKnown = (probability?: number | null) =>
  probability == null ? "–" : percent(probability);

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The station's messages are lower-case clauses. */
export const sentence = (clause: string) => `${capitalised(clause).replace(/\.$/, "")}.`;
