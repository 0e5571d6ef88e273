// A session's prior map: setting, keeping and removing it.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { formOf, priorImage, priorYaml } from "../support/prior.ts";
import { scanFrom } from "../support/room.ts";

const usual = () => formOf(priorYaml(), priorImage);

describe("a prior map", () => {
  const station = sharedStation();

  async function emptySession(name, description = {}) {
    await station.call("PUT", `/sessions/${name}`, description);
    return `/sessions/${name}/prior`;
  }

  it("is set, replaced and removed", async () => {
    const path = await emptySession("yard");
    assert.match((await station.refusal("GET", path)).detail, /"yard" has no prior map/);
    assert.equal(await station.status("PUT", path, usual()), 201);
    const { set_at, ...summary } = await station.call("GET", path);
    assert.ok(Math.abs(set_at - Date.now() / 1000) < 60);
    assert.deepEqual(summary, {
      image: "yard.pgm",
      resolution: 0.05,
      origin: [-1.5, 2, 0.25],
      width: 3,
      height: 2,
      occupied_cells: 2,
      free_cells: 3,
      clipped: false,
      set_by: (await station.call("GET", "/login")).name,
    });
    assert.equal(await station.status("PUT", path, formOf(priorImage, priorYaml(2))), 200);
    assert.equal((await station.call("GET", path)).resolution, 2);
    assert.equal(await station.status("DELETE", path), 204);
    for (const method of ["GET", "DELETE"]) assert.equal(await station.status(method, path), 404);
  });

  it("needs its session, and goes with it", async () => {
    assert.equal(await station.status("PUT", "/sessions/brief/prior", usual()), 404);
    const path = await emptySession("brief");
    await station.call("PUT", path, usual());
    await station.call("DELETE", "/sessions/brief");
    await emptySession("brief");
    assert.equal(await station.status("GET", path), 404);
  });

  it("is set by an operator, and read by a viewer", async () => {
    const path = await emptySession("roles");
    const [viewer, operator] = await Promise.all(
      ["viewer", "operator"].map((role) => station.call("POST", "/tokens", { name: role, role })),
    );
    assert.equal(await station.status("PUT", path, usual(), viewer), 403);
    assert.equal(await station.status("PUT", path, usual(), operator), 201);
    const shown = await station.request("GET", path, undefined, viewer);
    assert.equal((await shown.json()).set_by, "operator");
    assert.equal(await station.status("DELETE", path, undefined, viewer), 403);
    assert.equal(await station.status("DELETE", path, undefined, operator), 204);
  });

  it("stays as it was when its replacement is refused", async () => {
    const path = await emptySession("kept", { resolution: 0.01 });
    const before = await station.call("PUT", path, usual());
    for (const [body, status, words] of [
      [priorYaml(), 400, /multipart\/form-data/],
      [formOf(priorYaml()), 422, /two parts/],
      [formOf(priorYaml(), priorImage, priorImage), 422, /two parts/],
      [formOf(priorImage, priorImage), 422, /both files are images/],
      [formOf(priorYaml(), "GIF89a"), 422, /neither file is a PGM/],
      [formOf(priorYaml(), priorImage.subarray(0, -1)), 400, /the image: it is cut off/],
      [formOf(priorYaml(0), priorImage), 422, /the YAML: line 2: "resolution"/],
      [formOf(priorYaml() + "#".repeat(70_000), priorImage), 413, /64 KiB/],
      [formOf(priorYaml(), "P5 99999 99999 255\n"), 413, /99999 by 99999/],
      [formOf(priorYaml(100), priorImage), 413, /coarsen/],
    ] as const) {
      const refusal = await station.refusal("PUT", path, body);
      assert.match(refusal.detail, words);
      assert.equal(refusal.status, status, refusal.detail);
    }
    assert.deepEqual(await station.call("GET", path), before);
  });

  it("may be a map that the station exported", async () => {
    const pose = { x: 0, y: 0, theta: 0 };
    const looks = Array.from({ length: 6 }, (_, t) => ({ t, pose, scans: scanFrom(pose) }));
    await station.push("survey", "r", looks);
    const [yaml, pgm, png] = await Promise.all(
      ["yaml", "pgm", "png"].map(async (format) => {
        const response = await station.request("GET", `/sessions/survey/maps/occupancy.${format}`);
        return Buffer.from(await response.arrayBuffer());
      }),
    );
    const { origin, width, height } = await station.call(
      "GET",
      "/sessions/survey/maps/occupancy.json",
    );
    const count = (grey) => pgm.subarray(-width * height).filter((pixel) => pixel === grey).length;
    const path = await emptySession("return");
    const shown = await station.call("PUT", path, formOf(yaml, pgm));
    assert.ok(count(0) > 0 && count(254) > 0);
    assert.deepEqual(
      [shown.origin, shown.width, shown.occupied_cells, shown.free_cells],
      [[...origin, 0], width, count(0), count(254)],
    );
    assert.equal((await station.call("PUT", path, formOf(yaml, png))).height, height);
  });

  it("tells live consoles to fetch the map again", async () => {
    const path = await emptySession("watched");
    const { socket, next } = await watch(station, "watched");
    await station.call("PUT", path, usual());
    await next("map");
    await station.call("DELETE", path);
    await next("map");
    socket.close();
  });

  it("follows the session's resolution, and outlives a crash at any", async (context) => {
    const own = await ownStation(context);
    await own.call("PUT", "/sessions/s", { resolution: 1 });
    const set = await own.call("PUT", "/sessions/s/prior", formOf(priorYaml(50), priorImage));
    for (const [resolution, clipped] of [
      [0.01, true],
      [0.5, false],
    ]) {
      await own.call("PUT", "/sessions/s", { resolution });
      assert.deepEqual(await own.call("GET", "/sessions/s/prior"), { ...set, clipped });
      await own.kill();
      await own.start();
      assert.deepEqual(await own.call("GET", "/sessions/s/prior"), { ...set, clipped });
    }
  });
});
