// The occupancy map, in each format.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { decodePng, fromTop } from "../support/map-files.ts";
import { valueAt } from "../support/maps.ts";
import { assertNear } from "../support/numbers.ts";
import { room, scanFrom } from "../support/room.ts";

function looks(pose, from = 0) {
  return Array.from({ length: 6 }, (_, i) => ({ t: from + i, pose, scans: scanFrom(pose) }));
}

describe("maps", () => {
  const station = sharedStation();
  const path = (session, format) => `/sessions/${session}/maps/occupancy.${format}?settled=true`;
  const mapOf = (session) => station.call("GET", path(session, "json"));
  const file = async (session, format) =>
    Buffer.from(await (await station.request("GET", path(session, format))).arrayBuffer());
  const here = { x: 1, y: 1, theta: 0.7 };

  describe("of a room", () => {
    let map;
    before(async () => {
      await station.push("room", "r", looks(here));
      map = await mapOf("room");
    });

    it("has the walls where they are, the floor free, and nothing beyond", () => {
      for (const [x, y] of [
        [room.west, 1.05],
        [room.east, 1.05],
        [1.05, room.south],
        [1.05, room.north],
      ])
        assert.ok(valueAt(map, x, y) > 0.65, `wall at ${x}, ${y}`);
      assert.ok(valueAt(map, 3.05, 2.05) < 0.196);
      assert.equal(valueAt(map, 1, room.south - 0.5), null);
      assert.deepEqual(
        [map.values.length, map.readings, map.readings_left_off],
        [map.width * map.height, 6, 0],
      );
      for (const corner of map.origin) assertNear(corner * 10, Math.round(corner * 10), 1e-9);
    });

    it("is the same as a ROS pair", async () => {
      const greys = fromTop(map).map((p) =>
        p === null ? 205 : p > 0.65 ? 0 : p < 0.196 ? 254 : 205,
      );
      const head = Buffer.from(`P5\n${map.width} ${map.height}\n255\n`);
      assert.ok((await file("room", "pgm")).equals(Buffer.concat([head, Buffer.from(greys)])));
      const yaml = String(await file("room", "yaml")).split("\n");
      for (const line of [
        "image: occupancy.pgm",
        "resolution: 0.1",
        `origin: [${map.origin.join(", ")}, 0]`,
      ])
        assert.ok(yaml.includes(line), line);
    });

    it("is the same as a picture, which its headers place", async () => {
      const response = await station.request("GET", path("room", "png"));
      assert.equal(response.headers.get("Cairn-Map-Origin"), map.origin.join(", "));
      const { width, height, bytes } = decodePng(Buffer.from(await response.arrayBuffer()));
      assert.deepEqual([width, height], [map.width, map.height]);
      fromTop(map).forEach((p, i) => {
        assert.equal(bytes[2 * i + 1], p === null ? 0 : 255);
        if (p !== null) assertNear(bytes[2 * i], 255 * (1 - p), 0.51);
      });
    });

    it("leaves off, and counts, a scan from a wild position", async () => {
      const wild = { t: 99, pose: { x: 9e6, y: -9e6, theta: 0 }, scans: scanFrom(here) };
      await station.push("wild", "r", [...looks(here), wild]);
      assert.deepEqual(await mapOf("wild"), { ...map, readings_left_off: 1 });
    });
  });

  it("is one unknown cell before any scan", async () => {
    await station.call("PUT", "/sessions/empty", { resolution: 0.5 });
    const { resolution, width, height, values } = await mapOf("empty");
    assert.deepEqual([resolution, width, height, values], [0.5, 1, 1, [null]]);
    assert.equal((await file("empty", "pgm")).toString("latin1"), "P5\n1 1\n255\n\xcd");
    assert.equal(decodePng(await file("empty", "png")).bytes[1], 0);
  });

  it("places a scan by its sensor's mount", async () => {
    await station.call("PUT", "/sessions/mount/rovers/r", {
      sensors: { lidar: { x: 1, theta: Math.PI / 2 } },
    });
    const scans = { lidar: { start: 0, step: 0.01, ranges: [2] } };
    await station.push("mount", "r", [
      { t: 0, pose: { x: 0.05, y: 0.05, theta: Math.PI / 2 }, scans },
    ]);
    const map = await mapOf("mount");
    assert.ok(valueAt(map, -1.95, 1.05) > map.prior);
  });

  it("joins rovers, and forgets one that is deleted", async () => {
    await station.push("two", "a", looks(here));
    const alone = await mapOf("two");
    await station.push("two", "b", looks({ x: 4, y: 3, theta: 0 }));
    assert.equal((await mapOf("two")).readings, 12);
    await station.call("DELETE", "/sessions/two/rovers/b");
    assert.deepEqual(await mapOf("two"), alone);
  });
});
