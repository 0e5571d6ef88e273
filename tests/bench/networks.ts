// All marginals of compiled Bayesian networks, beside Weka answering the same questions.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/station";
import { median, printRow } from "./measure";
import { noise } from "./workload";

const wekaJar = process.env.WEKA_JAR ?? "/usr/share/java/weka.jar";
const wekaSeconds = 60;
// Weka must build its tree anew for every query, so larger networks are not put to it.
const wekaEntryLimit = 100_000;

/** BIF in which each node has one or two parents among the `reach` nodes before it. */
function generatedNetwork(count, states, reach) {
  const jitter = noise(count);
  const pick = (choices) => Math.floor(Math.abs(jitter(choices)) * 1000) % choices;
  const labels = Array.from({ length: states }, (_, i) => `s${i}`).join(", ");
  const nodes = Array.from({ length: count }, (_, i) => {
    const earlier = () => `n${i - 1 - pick(Math.min(i, reach))}`;
    const parents = i > 0 ? [...new Set([earlier(), earlier()])] : [];
    const table = Array.from({ length: states ** (parents.length + 1) }, () => 1 + jitter(0.9));
    return (
      `variable n${i} { type discrete [${states}] { ${labels} }; }\n` +
      `probability (n${i}${i > 0 ? " | " : ""}${parents.join(", ")}) { table ${table.join(", ")}; }\n`
    );
  });
  return `network generated {}\n${nodes.join("")}`;
}

function networkFiles(scratch) {
  const folder = process.env.NETWORKS || scratch;
  if (folder === scratch) {
    writeFileSync(join(folder, "binary-100.bif"), generatedNetwork(100, 2, 8));
    writeFileSync(join(folder, "ternary-40.bif"), generatedNetwork(40, 3, 6));
    writeFileSync(join(folder, "wide-150.bif"), generatedNetwork(150, 3, 14));
  }
  return readdirSync(folder)
    .filter((name) => /\.(bif|bifxml|xbif|xbn|xml|xmlbif)(\.gz)?$/.test(name))
    .map((name) => ({ name, path: join(folder, name) }));
}

function run(program, words, options = {}) {
  return spawnSync(program, words, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

function hasWeka() {
  return existsSync(wekaJar) && run("java", ["--list-modules"]).stdout?.includes("jdk.compiler");
}

/** Its milliseconds a query, or a word on why there are none. */
function timeWeka(xmlbif, { entries, cases }) {
  if (entries > wekaEntryLimit) return "not run";
  const peer = run("java", ["-Xmx2g", "-cp", wekaJar, process.env.TIME_WEKA, xmlbif], {
    input: cases.map(({ evidence }) => `${evidence.flat().join(",")}\n`).join(""),
    timeout: wekaSeconds * 1000,
  });
  if (peer.status !== 0) return peer.error ? "timed out" : "failed";
  if (peer.stdout.includes("NaN")) return "no answer";
  const { rounds, answers } = JSON.parse(peer.stdout);
  const agrees = ({ marginals }, i) =>
    answers[i].flat().every((share, state) => Math.abs(share - marginals[state]) < 1e-9);
  return cases.every(agrees) ? median(rounds) : "disagrees";
}

export function benchNetworks() {
  console.log("Bayesian networks: CPU ms for all marginals, with a tenth of the nodes observed");
  const weka = hasWeka();
  if (!weka) console.log(`  Weka is skipped: it needs ${wekaJar} and a Java development kit`);
  const scratch = scratchFolder();
  const xmlbif = join(scratch, "for-weka");
  try {
    const files = networkFiles(scratch);
    assert(files.length > 0, "NETWORKS holds no network files");
    printRow("", "entries", "compiling", "Cairn", ...(weka ? ["Weka", "ratio"] : []));
    for (const { name, path } of files) {
      const own = run(join(process.env.BENCH_PROGRAMS, "time_network"), [path, xmlbif]);
      if (own.status !== 0) {
        console.log(`  ${name} is skipped: ${own.error?.message ?? own.stderr.trim()}`);
        continue;
      }
      const ours = JSON.parse(own.stdout);
      const ms = median(ours.rounds);
      const theirs = weka ? timeWeka(xmlbif, ours) : "";
      const ratio = typeof theirs === "number" ? theirs / ms : "";
      printRow(name, ours.entries, ours.compileMs, ms, theirs, ratio);
      if (theirs === "disagrees") process.exitCode = 1;
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
