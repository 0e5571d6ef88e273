// Every layer as GeoTIFF, npy, CSV and a figure.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import {
  assertSameCells,
  decodeGeoTiff,
  decodeNpy,
  decodePng,
  fromTop,
} from "../support/map-files.ts";
import { assertNear } from "../support/numbers.ts";
import { scanFrom } from "../support/room.ts";

const [MODEL, PIXEL, DATUM, MAJOR, MINOR, METHOD, UNIT, LON, LAT] = [
  1024, 1025, 2048, 2057, 2058, 3075, 3076, 3088, 3089,
];
const layers = [
  "occupancy",
  "occupancy-independent",
  "occupancy-evidential",
  "entropy",
  "field-f",
  "field-f-variance",
];

const records = Array.from({ length: 30 }, (_, t) => {
  const pose = { x: t / 8, y: 1 + Math.sin(t / 4), theta: 0 };
  return { t, pose, scans: scanFrom(pose, 24), fields: { f: 1e-5 * (4 + pose.x) } };
});

/** The box round the pixels of a figure that pass a test. */
function boxOf({ width, bytes }, passes, columns = width) {
  const box = { left: Infinity, right: 0, top: Infinity, bottom: 0 };
  for (let i = 0; i < bytes.length / 3; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    if (x >= columns || !passes(bytes.readUIntBE(3 * i, 3))) continue;
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.top, box.bottom] = [Math.min(box.top, y), y];
  }
  return box;
}

describe("map exports", () => {
  const station = sharedStation();
  const path = (name, session = "s") => `/sessions/${session}/maps/${name}`;
  const file = async (name, session = "s") => {
    const response = await station.request("GET", path(name, session));
    assert.equal(response.status, 200);
    return Buffer.from(await response.arrayBuffer());
  };
  const keysOf = async (session) => decodeGeoTiff(await file("occupancy.tif", session)).keys;
  before(() => station.push("s", "r", records));

  for (const layer of layers)
    it(`hold the cells of ${layer} where its JSON form has them`, async () => {
      const map = await station.call("GET", path(`${layer}.json`));
      const { origin, resolution, width, height, values } = map;
      assert.ok(new Set(values).size > 2);

      const npy = decodeNpy(await file(`${layer}.npy`));
      assert.equal(
        npy.header.trim(),
        `{'descr': '<f4', 'fortran_order': False, 'shape': (${height}, ${width})}`,
      );
      assertSameCells(npy.values, values);

      const tiff = decodeGeoTiff(await file(`${layer}.tif`));
      assert.deepEqual(
        [tiff.width, tiff.height, tiff.scale, tiff.noData],
        [width, height, [resolution, resolution, 0], "nan"],
      );
      assertNear(tiff.tie[3], origin[0], 1e-9);
      assertNear(tiff.tie[4], origin[1] + height * resolution, 1e-9);
      assertSameCells(tiff.values, fromTop(map));

      const [header, ...rows] = String(await file(`${layer}.csv`))
        .trimEnd()
        .split("\r\n");
      assert.deepEqual([header, rows.length], ["x,y,value", values.length]);
      rows.forEach((row, i) => {
        const [x, y, value] = row.split(",");
        assertNear(Number(x), origin[0] + ((i % width) + 0.5) * resolution, 1e-6);
        assertNear(Number(y), origin[1] + (Math.floor(i / width) + 0.5) * resolution, 1e-6);
        assert.equal(value ? Number(value) : null, values[i]);
      });
    });

  it("put a GeoTIFF in local metres when there is no origin", async () => {
    const keys = await keysOf("s");
    assert.deepEqual(
      [keys[MODEL], keys[PIXEL], keys[UNIT], keys[METHOD]],
      [32767, 1, 9001, undefined],
    );
  });

  it("centre a GeoTIFF on the origin, on its body", async () => {
    for (const [body, radius] of Object.entries({
      earth: undefined,
      moon: 1737400,
      mars: 3396190,
    })) {
      await station.call("PUT", `/sessions/${body}`, { origin: { body, lat: -18.5, lon: 282.5 } });
      const keys = await keysOf(body);
      assert.deepEqual(
        [MODEL, METHOD, LAT, LON, DATUM, MAJOR, MINOR].map((key) => keys[key]),
        [1, 12, -18.5, -77.5, radius ? 32767 : 4326, radius, radius],
      );
    }
    assert.equal(station.running.output.stderr, "");
  });

  it("centre a GeoTIFF on the first fix if no origin is given", async () => {
    await station.push(
      "fixed",
      "r",
      [2, 1].map((t) => ({ t, gnss: { lat: 43 + t / 4, lon: 7 } })),
    );
    const keys = await keysOf("fixed");
    assert.deepEqual([keys[LAT], keys[LON], keys[DATUM]], [43.25, 7, 4326]);
  });

  it("draw a figure at one scale both ways, in the console's colours", async () => {
    const figure = decodePng(await file("occupancy.png?legend=true"));
    const plot = boxOf(figure, (colour) => colour === 0xe1e5ea, figure.width - 150);
    const margin = 2 * (8.2 / 30);
    assertNear(
      (plot.right - plot.left) / (plot.bottom - plot.top),
      (8.2 + margin) / (5.2 + margin),
      0.1,
    );
    assert.ok(boxOf(figure, (colour) => colour === 0x1b2430).top < plot.top - 50, "a title");

    const field = decodePng(await file("field-f.png?legend=true"));
    const bluish = (colour) => (colour & 255) - ((colour >> 8) & 255) > 40;
    const yellow = (colour) => (colour >> 16) - (colour & 255) > 60;
    const [least, greatest] = [bluish, yellow].map((test) => boxOf(field, test, field.width - 220));
    assert.ok(least.right < greatest.left, "the field rises to the east");
  });

  it("draw a figure of an empty map, and of a field that never changes", async () => {
    await station.push("flat", "r", [{ t: 0, pose: { x: 9e6, y: 0, theta: 0 }, fields: { f: 7 } }]);
    for (const layer of layers)
      assert.ok(decodePng(await file(`${layer}.png?legend=true`, "flat")).width > 600);
  });

  it("cover a field with the longest name", async () => {
    const name = "f".repeat(64);
    await station.push("long", "r", [{ t: 0, pose: { x: 0, y: 0 }, fields: { [name]: 7 } }]);
    const map = await station.call("GET", path(`field-${name}-variance.json`, "long"));
    assert.equal(map.readings, 1);
    assert.equal(await station.status("GET", path(`field-${name}-vari%22nce.json`, "long")), 422);
  });

  it("refuse a legend for another format", async () => {
    assert.match(
      (await station.refusal("GET", path("entropy.tif?legend=true"))).detail,
      /legend.*png/,
    );
    assert.equal(await station.status("GET", path("entropy.png?legend=maybe")), 422);
  });
});
