// Laser scans into an occupancy grid, beside MRPT inserting the same scans.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../support/numbers";
import { scratchFolder } from "../support/station";
import { median, printRow, rowsFrom } from "./measure";

const mrptHeaders = "/usr/include/mrpt";
const scanCount = 1000;
const rounds = 5;
const leastAgreement = 0.95;
/** In cells. The long rays of MRPT stray, and draw walls several cells thick. */
const slack = 5;

// Every wall is within range: the two differ in what they make of a beam with no echo.
const room = { name: "room", width: 8, height: 6, max: 12 };
const hall = { name: "hall", width: 24, height: 16, max: 30 };
const scanners = [
  { beams: 180, aperture: (179 * Math.PI) / 180 },
  { beams: 360, aperture: (359 * Math.PI) / 180 },
  { beams: 1081, aperture: 1.5 * Math.PI },
];
/** From the map's edge to the walls, which do not lie on the cells' borders. */
const border = 0.52;

function pillarsIn({ width, height }) {
  return [0.12, 0.5, 0.88].flatMap((x) =>
    [0.12, 0.88].map((y) => ({ x: x * width, y: y * height, radius: 0.25 })),
  );
}

function rangeIn(place, pillars, x, y, angle) {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const toPillars = pillars.map((pillar) => {
    const along = (pillar.x - x) * dx + (pillar.y - y) * dy;
    const beside = (pillar.x - x) * dy - (pillar.y - y) * dx;
    const depth = pillar.radius ** 2 - beside ** 2;
    return along > 0 && depth > 0 ? along - Math.sqrt(depth) : Infinity;
  });
  return Math.min(
    Math.abs((dx > 0 ? place.width - x : x) / dx),
    Math.abs((dy > 0 ? place.height - y : y) / dy),
    ...toPillars,
  );
}

/** Two laps among the pillars, with a centimetre of noise, as scan_file.h reads them. */
function scanFile(place, { beams, aperture }, resolution) {
  const random = seeded(1);
  const pillars = pillarsIn(place);
  const size = [place.width + 2 * border, place.height + 2 * border];
  const numbers = [resolution, ...size, place.max, aperture, beams, scanCount];
  for (let i = 0; i < scanCount; i++) {
    const round = (4 * Math.PI * i) / scanCount;
    const x = place.width * (0.5 + 0.3 * Math.cos(round));
    const y = place.height * (0.5 + 0.25 * Math.sin(round));
    const theta = round + Math.PI / 2 + 0.2 * random();
    numbers.push(x + border, y + border, theta);
    for (let beam = 0; beam < beams; beam++) {
      const angle = theta + aperture * (beam / (beams - 1) - 0.5);
      numbers.push(rangeIn(place, pillars, x, y, angle) + 0.02 * (random() - 0.5));
    }
  }
  return new Float64Array(numbers);
}

function buildPeer() {
  const sources = process.env.SOURCES;
  const folders = readdirSync(mrptHeaders).map((part) => join(mrptHeaders, part, "include"));
  const libraries = ["maps", "obs", "poses", "math", "serialization", "rtti", "system", "core"];
  const words = [
    ...["-std=c++17", "-O2", `-I${sources}`, join(sources, "tests/bench/time_mrpt.cc")],
    ...["-o", join(process.env.BENCH_PROGRAMS, "time_mrpt")],
    ...folders.filter((folder) => existsSync(folder)).map((folder) => `-isystem${folder}`),
    ...libraries.map((name) => `-lmrpt-${name}`),
  ];
  execFileSync("c++", words, { stdio: "inherit" });
}

/** The share of one map's cells of a kind for which the other has the same nearby. */
function shareFound(kind, rows, others) {
  const around = (at) => [Math.max(at - slack, 0), at + slack + 1];
  const near = (x, y) =>
    others.slice(...around(y)).some((row) => row.slice(...around(x)).includes(kind));
  const found = rows.flatMap((row, y) =>
    [...row].flatMap((cell, x) => (cell === kind ? [near(x, y)] : [])),
  );
  return found.filter(Boolean).length / Math.max(found.length, 1);
}

/** The worst of walls and floor, each way round. */
function agreement(a, b) {
  return Math.min(
    ...["#", "."].flatMap((kind) => [shareFound(kind, a, b), shareFound(kind, b, a)]),
  );
}

function benchFile(label, file, programs) {
  const runs = Array.from({ length: rounds }, () => programs.map((x) => rowsFrom(x, file)[0]));
  const [ours, theirs] = programs.map(
    (_, i) => (median(runs.map((run) => run[i].ms)) * 1000) / scanCount,
  );
  if (theirs === undefined) return printRow(label, ours);
  const agreed = agreement(runs[0][0].rows, runs[0][1].rows);
  printRow(label, ours, theirs, theirs / ours, agreed < leastAgreement ? "disagrees" : agreed);
  if (agreed < leastAgreement) process.exitCode = 1;
}

export function benchScans() {
  console.log(`Scans: CPU µs to insert one of ${scanCount}; median of ${rounds}`);
  const mrpt = existsSync(join(mrptHeaders, "maps"));
  if (mrpt) buildPeer();
  else console.log("  MRPT is skipped: it needs Debian's libmrpt-maps-dev");
  printRow("", "Cairn", ...(mrpt ? ["MRPT", "ratio", "agreement"] : []));
  const scratch = scratchFolder();
  const file = join(scratch, "scans");
  try {
    for (const place of [room, hall])
      for (const scanner of scanners)
        for (const resolution of [0.05, 0.1]) {
          writeFileSync(file, scanFile(place, scanner, resolution));
          const label = `${place.name}, ${scanner.beams} beams, ${resolution * 100} cm`;
          benchFile(label, file, ["time_scans", ...(mrpt ? ["time_mrpt"] : [])]);
        }
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
