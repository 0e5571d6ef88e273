// What a process has used, as Linux counts it, and how figures are shown.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseNdjson } from "../support/station";

const ticksPerSecond = Number(execFileSync("getconf", ["CLK_TCK"]));

function cpuOf(task) {
  const [, name, rest] = /\((.*)\) (.*)/.exec(readFileSync(`/proc/${task}/stat`, "utf8"));
  const fields = rest.split(" ");
  return { name, seconds: (Number(fields[11]) + Number(fields[12])) / ticksPerSecond };
}

export const cpuSeconds = (pid) => cpuOf(pid).seconds;

/** Pairs of a name and the CPU seconds of the living threads that have it, the busiest first. */
export function cpuByThread(pid) {
  const totals = new Map<string, number>();
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    const { name, seconds } = cpuOf(`${pid}/task/${thread}`);
    totals.set(name, (totals.get(name) ?? 0) + seconds);
  }
  return [...totals].sort((a, b) => b[1] - a[1]);
}

function megabytes(pid, line: RegExp) {
  return Number(line.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
}

export const peakMegabytes = (pid) => megabytes(pid, /VmHWM:\s*(\d+)/);
export const residentMegabytes = (pid) => megabytes(pid, /VmRSS:\s*(\d+)/);

export async function secondsOf(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** Runs one of the benchmarks' own programs, which print a line of JSON for each result. */
export function rowsFrom(program, ...words) {
  return parseNdjson(
    execFileSync(join(process.env.BENCH_PROGRAMS, program), words, {
      encoding: "utf8",
      maxBuffer: 1 << 28,
    }),
  );
}

/** The value that `share` of them lie below. */
export function percentile(values, share) {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length * share)];
}

export function median(values) {
  return percentile(values, 0.5);
}

export function printRow(label, ...cells) {
  const shown = (cell) =>
    typeof cell === "number" ? cell.toLocaleString("en", { maximumSignificantDigits: 3 }) : cell;
  console.log(`  ${label.padEnd(28)}${cells.map((cell) => shown(cell).padStart(14)).join("")}`);
}
