// Tracks as CSV, TUM and GeoJSON.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { driftingRover, smoothField, wander } from "../support/fields.ts";
import { sharedStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";

describe("tracks", () => {
  const station = sharedStation();
  const path = (name, session = "s") => `/sessions/${session}/rovers/r/${name}`;
  const geoJson = (session, query = "") =>
    station.call("GET", path(`tracks/pose.geojson${query}`, session));
  before(async () => {
    const { records } = wander(smoothField(), { steps: 120 });
    await station.call("PUT", "/sessions/s/rovers/r", driftingRover);
    await station.push("s", "r", [...records, { t: 5, wheel: { v: 0.3 } }]);
  });

  for (const series of ["pose", "odometry", "trajectory"])
    it(`have the rows of the series ${series}, one for each time`, async () => {
      const text = (name) => station.text("GET", path(`${name}?from=2&to=100`));
      assert.equal(await text(`tracks/${series}.csv`), await text(`series/${series}.csv`));
      const all = await station.rows(path(`series/${series}.ndjson?from=2&to=100`));
      const rows = [...new Map(all.map((row) => [row.t, row])).values()];
      assert.ok(rows.length > 20 && (series === "trajectory" || rows.length < all.length));

      const lines = (await text(`tracks/${series}.tum`)).trimEnd().split("\n");
      assert.equal(lines.length, rows.length);
      rows.forEach(({ t, x, y, theta }, i) => {
        const numbers = lines[i].split(" ").map(Number);
        assert.deepEqual(numbers.slice(0, -2), [t, x, y, 0, 0, 0]);
        assertNear(numbers[6], Math.sin(theta / 2), 1e-6);
        assertNear(numbers[7], Math.cos(theta / 2), 1e-6);
      });

      const { crs, features } = JSON.parse(await text(`tracks/${series}.geojson`));
      const [{ geometry, properties }] = features;
      assert.deepEqual(geometry, {
        type: "LineString",
        coordinates: rows.map(({ x, y }) => [x, y]),
      });
      assert.deepEqual([properties.first_t, properties.last_t, properties.body], [2, 100, null]);
      assert.match(properties.frame, /metres/);
      assert.match(crs.properties.name, /^LOCAL_CS/);
    });

  it("are in longitude and latitude on the session's body", async () => {
    await station.call("PUT", "/sessions/mars", { origin: { body: "mars", lat: 0, lon: 77 } });
    const degree = (3396190 * Math.PI) / 180;
    await station.push("mars", "r", [
      { t: 0, pose: { x: degree / 100, y: 0 } },
      { t: 1, pose: { x: 0, y: -degree / 50 } },
    ]);
    const { crs, features } = await geoJson("mars");
    assert.deepEqual(features[0].geometry.coordinates, [
      [77.01, 0],
      [77, -0.02],
    ]);
    assert.equal(features[0].properties.body, "Mars");
    assert.match(crs.properties.name, /49900$/);
  });

  it("give a GNSS fix back, as a point if it is alone", async () => {
    await station.push("earth", "first", [{ t: 0, gnss: { lat: 43.7, lon: -79.4 } }]);
    await station.push("earth", "r", [{ t: 1, gnss: { lat: 43.77, lon: -79.5 } }]);
    const { crs, features } = await geoJson("earth");
    assert.deepEqual(
      [crs, features[0].geometry],
      [undefined, { type: "Point", coordinates: [-79.5, 43.77] }],
    );
    assert.deepEqual((await geoJson("earth", "?from=2")).features, []);
  });

  it("say what there is to choose from", async () => {
    assert.match((await station.refusal("GET", path("tracks/mobility.tum"))).detail, /trajectory/);
    assert.match((await station.refusal("GET", path("tracks/pose.kml"))).detail, /geojson/);
  });
});
