// cairn feature
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { cairn, parseNdjson, scratchFolder, sourceRoot } from "../support/station.ts";

const folder = scratchFolder();
after(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function pgm(width, height, greyAt) {
  const levels = Array.from({ length: width * height }, (_, i) =>
    Math.round(65535 * greyAt((i % width) + 0.5, Math.floor(i / width) + 0.5)),
  );
  return `P2 ${width} ${height} 65535\n${levels.join(" ")}\n`;
}

/** Its harmonics fall off as exp(slope u). */
function view(angle, slope) {
  let grey = 0.5;
  for (let u = 1; u <= 64; u++) grey += 0.02 * Math.exp(slope * u) * Math.cos(u * angle + u * u);
  return grey;
}

const panorama = (slope) => pgm(200, 2, (x) => view((2 * Math.PI * x) / 200, slope));

it("feature prints a record for each image, which a station would take", async () => {
  const files = [saved("a.png", panorama(-0.03)), saved("b", panorama(-0.06))];
  const flags = ["--panorama", "--field", "view", "--start", "1700000000.1", "--period", "0.2"];
  const { status, stdout, stderr } = await cairn(["feature", ...files, ...flags]);
  assert.deepEqual([status, stderr], [0, ""]);
  const records = parseNdjson(stdout);
  assert.deepEqual(
    records.map(({ t, fields }) => [t, fields.view.toFixed(4)]),
    [
      [1700000000.1, "-0.0300"],
      [1700000000.3, "-0.0600"],
    ],
  );
  assert.deepEqual(parseNdjson((await cairn(["convert", "-"], { input: stdout })).stdout), records);
});

it("feature unwraps a ring, whose centre counts from the top left", async () => {
  const input = pgm(320, 400, (x, y) => view(Math.atan2(y - 150, x - 170), -0.05));
  const flags = ["--centre", "170,150", "--inner", "90", "--outer", "140"];
  const [{ t, fields }] = parseNdjson((await cairn(["feature", "-", ...flags], { input })).stdout);
  assert.equal(t, 0);
  assert.ok(Math.abs(fields.image + 0.05) < 0.001);
});

it("feature stops at a bad image, and names it", async () => {
  const good = join(sourceRoot, "docs/images/yard.png");
  for (const [file, complaint] of [
    [
      saved(
        "flat",
        pgm(300, 300, () => 0.4),
      ),
      /flat all round/,
    ],
    [saved("small", panorama(-0.03)), /hold no ring/],
    [saved("vast", "P5 900000 900000 255\n"), /the limit is/],
    [saved("cut", Buffer.from([0xff, 0xd8, 0xff, 0xe0])), /cannot be read as JPEG/],
    [saved("empty", ""), /not PGM/],
    [join(folder, "missing"), /No such file/],
    [folder, /directory/],
  ] as const) {
    const { status, stdout, stderr } = await cairn(["feature", good, file, good, "--outer=100"]);
    assert.deepEqual([status, parseNdjson(stdout).length], [1, 1]);
    assert.ok(stderr.includes(`${file}: `));
    assert.match(stderr, complaint);
  }
});
