// Converting a ROS bag beside reading it with python3-rosbag, and the memory that a large import takes.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BagWriter } from "../support/ros-files";
import { adminToken, launch, program, scratchFolder, Station } from "../support/station";
import { median, peakMegabytes, printRow, secondsOf } from "./measure";
import { definitions, driveMessages } from "./ros-drive";

const rounds = 3;
const bags = [
  { label: "a drive", megabytes: 300 },
  { label: "with lz4", megabytes: 300, compression: "lz4" },
  { label: "with bz2", megabytes: 30, compression: "bz2" },
  { label: "only odometry", megabytes: 300, topics: ["/odom"] },
  { label: "only scans", megabytes: 100, topics: ["/scan"] },
];
const python = "/usr/bin/python3";
const readAll = `
import sys, rosbag
print(sum(1 for _ in rosbag.Bag(sys.argv[1]).read_messages()))`;

/** Writes about `size` bytes of the drive. Returns how many messages that is. */
function writeBag(path, size, topics = undefined) {
  const writer = new BagWriter({ definitions, perChunk: 1500 });
  const file = openSync(path, "w");
  let written = writeSync(file, writer.start);
  let count = 0;
  function* messages() {
    for (const message of driveMessages(topics)) {
      if (written >= size) return;
      count++;
      yield message;
    }
  }
  for (const piece of writer.pieces(messages())) written += writeSync(file, piece);
  writeSync(file, writer.start, 0, undefined, 0);
  closeSync(file);
  return count;
}

/** The CPU seconds of a program, which are steadier than the clock's, and its last line. */
function timed(...words) {
  const script = 'TIMEFORMAT="%U %S"; set -o pipefail; { time "$@" 2>/dev/null; } | tail -n 1';
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, "-", ...words], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${words[0]} failed`);
  const [user, system] = stderr.split(" ").map(Number);
  return { seconds: user + system, lastLine: stdout };
}

function compare(label, path, count) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < rounds; round++) {
    ours.push(timed(program, "convert", path).seconds);
    const { seconds, lastLine } = timed(python, "-c", readAll, path);
    if (Number(lastLine) !== count) throw new Error(`rosbag read ${lastLine} of ${count} messages`);
    theirs.push(seconds);
  }
  printRow(label, median(ours), median(theirs), median(theirs) / median(ours));
}

/** Rewrites a bag with rosbag's own writer. */
function compress(from, to, compression) {
  const script = `
import sys, rosbag
with rosbag.Bag(sys.argv[2], "w", sys.argv[3]) as out:
    for topic, raw, t in rosbag.Bag(sys.argv[1]).read_messages(raw=True):
        out.write(topic, raw, t, raw=True)`;
  execFileSync(python, ["-c", script, from, to, compression], { stdio: "ignore" });
}

function benchConverting(folder) {
  console.log(`Converting a bag, in CPU seconds; median of ${rounds}`);
  if (spawnSync(python, ["-c", "import rosbag"]).status !== 0) {
    console.log("  Skipped: python3-rosbag is not installed");
    return;
  }
  const [plain, packed] = [join(folder, "plain.bag"), join(folder, "packed.bag")];
  printRow("", "Cairn", "rosbag", "ratio");
  for (const { label, megabytes, topics, compression } of bags) {
    const count = writeBag(plain, megabytes * 1e6, topics);
    if (compression) compress(plain, packed, compression);
    compare(`${label}, ${megabytes} MB`, compression ? packed : plain, count);
  }
}

/** A process's peak cannot be read once it has ended, so it is read while it runs. */
async function peakOf({ child, output, ended }) {
  let peak = 0;
  for (; child.exitCode === null && child.signalCode === null; await sleep(20))
    try {
      peak = peakMegabytes(child.pid);
    } catch {
      break;
    }
  if ((await ended) !== 0) throw new Error(output.stderr);
  return peak;
}

async function benchImporting(folder) {
  const path = join(folder, "large.bag");
  console.log(`Importing a bag of 2 GB and ${writeBag(path, 2e9).toLocaleString("en")} messages`);
  const station = await Station.start();
  try {
    const words = ["import", path, "--url", station.url, "--session", "bench", "--rover", "r"];
    let importer;
    const seconds = await secondsOf(async () => {
      importer = await peakOf(launch(words, { CAIRN_TOKEN: adminToken }));
    });
    while ((await station.call("GET", "/sessions/bench/rovers/r")).state.pending > 0)
      await sleep(500);
    printRow("seconds to import", seconds);
    printRow("importer's peak, MB", importer);
    printRow("station's peak, MB", peakMegabytes(station.running.child.pid));
  } finally {
    await station.close();
  }
}

export async function benchLogs() {
  const folder = scratchFolder();
  try {
    benchConverting(folder);
    await benchImporting(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
