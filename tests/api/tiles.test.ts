// A map's tiles: the same cells as its export, of which only the changed ones travel.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { valueAt } from "../support/maps.ts";
import { scanFrom } from "../support/room.ts";
import { cellsOf, hashesOf } from "../support/tiles.ts";

/** A scan of the room, as if that stood `east` and `north` of where it does. */
function look(t, east = 0, north = 0) {
  const pose = { x: 1, y: 1, theta: 0.7 };
  return { t, pose: { ...pose, x: 1 + east, y: 1 + north }, scans: scanFrom(pose) };
}

describe("tiles", () => {
  const station = sharedStation();
  const path = (session, layer = "occupancy") =>
    `/sessions/${session}/maps/${layer}/tiles?settled=true`;
  const tilesOf = (session, have = []) => station.call("POST", path(session), { have });
  const sent = ({ tiles }) => tiles.filter(({ data }) => data);

  for (const layer of ["occupancy", "entropy", "field-damp", "field-damp-variance"])
    it(`hold every known cell of ${layer}, and no other`, async () => {
      const samples = [0, 1, 2, 3].map((t) => ({ ...look(t, -7.3 * t, -t), fields: { damp: t } }));
      await station.push(layer, "r", samples);
      const cells = cellsOf(await station.call("POST", path(layer, layer), {}));
      const map = await station.call("GET", `/sessions/${layer}/maps/${layer}.json`);
      assert(cells.length > 100);
      assert.equal(cells.length, map.values.filter((value) => value !== null).length);
      for (const [x, y, value] of cells) {
        const exported = valueAt(map, x, y);
        assert(Math.abs(value - exported) <= 5e-6 * Math.abs(value), `${value} at ${x}, ${y}`);
      }
    });

  it("are not sent again as the map grows to the south-west, unless they change", async () => {
    await station.push("growing", "r", [look(0)]);
    const first = await tilesOf("growing");
    assert.equal(sent(first).length, 4);
    const same = await tilesOf("growing", hashesOf(first));
    assert.deepEqual([hashesOf(same), sent(same)], [hashesOf(first), []]);

    await station.push("growing", "r", [look(1, -41.7, -33.3)]);
    const grown = await tilesOf("growing", hashesOf(first));
    assert.deepEqual(grown.tiles.slice(-4), same.tiles);
    assert.deepEqual(sent(grown), grown.tiles.slice(0, -4));
    assert(sent(grown).length > 0 && grown.tiles.length <= 10, "the empty ones are not listed");

    await station.push("growing", "r", [look(2)]);
    const changed = sent(await tilesOf("growing", hashesOf(grown)));
    const places = (tiles) => tiles.map(({ x, y }) => [x, y]);
    assert.deepEqual(places(changed), places(first.tiles));
  });

  it("are none for an empty map, which still says where it is", async () => {
    await station.call("PUT", "/sessions/bare", { origin: { body: "mars", lat: 18, lon: 77 } });
    const { tiles, place } = await tilesOf("bare");
    assert.deepEqual([tiles, place], [[], { body: "Mars", lat: 18, lon: 77 }]);
  });

  it("take the hashes of twice the largest map, and refuse more or malformed ones", async () => {
    await station.push("held", "r", [look(0)]);
    const others = Array.from({ length: 8188 }, (_, i) => String(i).padStart(16, "8"));
    const have = [...hashesOf(await tilesOf("held")), ...others];
    assert.deepEqual(sent(await tilesOf("held", have)), []);
    for (const wrong of [[...have, have[0]], ["abc"], ["g".repeat(16)], [7], [null], "x"]) {
      const response = await station.request("POST", path("held"), { have: wrong });
      assert.equal(response.status, 422);
      assert.match((await response.json()).detail, /have/);
    }
    assert.equal(await station.status("POST", path("held", "unheard-of"), {}), 404);
  });
});
