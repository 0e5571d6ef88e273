// Describing, listing and deleting sessions and rovers.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { tour } from "../support/room.ts";
import { fullRecord, fullRover, fullSession } from "../support/samples.ts";
import { driving, ndjson } from "../support/station.ts";

function described(shown) {
  const added = ["name", "summary", "state"];
  return Object.fromEntries(Object.entries(shown).filter(([key]) => !added.includes(key)));
}

describe("descriptions", () => {
  const station = sharedStation();

  for (const [path, full] of Object.entries({
    "/sessions/a": fullSession,
    "/sessions/b/rovers/r": fullRover,
  })) {
    it(`creates ${path}, keeps it across a crash, and replaces it`, async () => {
      assert.equal(await station.status("PUT", path, full), 201);
      await station.kill();
      await station.start();
      const shown = await station.call("GET", path);
      assert.deepEqual(described(shown), full);
      assert.deepEqual(await station.call("PUT", path, shown), shown);
      assert.equal(await station.status("PUT", path, {}), 200);
      const bare = await station.call("GET", path);
      assert.deepEqual([bare.title, bare.sensors], [undefined, undefined]);
    });
  }

  it("takes null for absent, at any depth", async () => {
    const shown = await station.call("PUT", "/sessions/nulls", {
      title: null,
      resolution: null,
      origin: { body: "moon", lat: null },
    });
    assert.deepEqual(described(shown), {
      resolution: 0.1,
      rescue: "confirm",
      rescue_timeout: 300,
      origin: { body: "moon" },
    });
  });

  const faults: [string, object, string][] = [
    ["", { titel: "x" }, "titel"],
    ["", { titel: null }, "titel"],
    ["", { resolution: 0.009 }, "resolution"],
    ["", { resolution: "0.1" }, "resolution"],
    ["", { origin: { lat: 1 } }, "origin"],
    ["", { origin: { body: "venus" } }, "origin.body"],
    ["", { area: { x_min: 1, x_max: 0 } }, "area"],
    ["/rovers/r", { start: { x: 1e8 } }, "start.x"],
    ["/rovers/r", { sensors: { bow: { reach: 1 } } }, "sensors.bow.reach"],
    ["/rovers/r", { sensors: { bow: { kind: "sonar", min: 6 } } }, "sensors.bow.min"],
    ["/rovers/r", { sensors: { "a b": {} } }, "sensors.a b"],
  ];
  for (const [tail, body, member] of faults)
    it(`refuses ${JSON.stringify(body)} by name`, async () => {
      const problem = await station.refusal("PUT", `/sessions/bad${tail}`, body);
      assert.deepEqual([problem.status, problem.member], [422, member]);
      assert.equal(await station.status("GET", "/sessions/bad"), 404);
    });

  it("lists by name, and sums up the logs", async () => {
    await station.push("list", "zulu", driving(5, 1));
    await station.push("list", "alpha", driving(0, 2));
    const { items, next } = await station.call("GET", "/sessions/list/rovers");
    const summaries = items.map(({ name, summary: s }) => [name, s.records, s.first_t, s.last_t]);
    assert.deepEqual(
      [summaries, next],
      [
        [
          ["alpha", 20, 0, 1.9],
          ["zulu", 10, 5, 5.9],
        ],
        null,
      ],
    );
    const { summary } = (await station.call("GET", "/sessions")).items.find(
      ({ name }) => name === "list",
    );
    assert.deepEqual([summary.rovers, summary.records], [2, 30]);
  });

  it("flags sensors until they are described", async () => {
    await station.push("flags", "r", [fullRecord]);
    const { summary } = await station.call("PUT", "/sessions/flags/rovers/r", fullRover);
    assert.deepEqual(summary.undescribed_sensors, ["port", "starboard", "stern", "blind"]);
  });

  it("deletes a rover's records and alerts, and no other's", async () => {
    for (const rover of ["gone", "kept"]) await station.push("delete", rover, driving(0, 10, 0));
    assert.equal(await station.status("DELETE", "/sessions/delete/rovers/gone"), 204);
    assert.equal(await station.status("DELETE", "/sessions/delete/rovers/gone"), 404);
    assert.deepEqual(
      (await station.alerts("delete")).map(({ rover }) => rover),
      ["kept"],
    );
    assert.equal((await station.push("delete", "gone", driving(0, 1))).accepted, 10);
  });

  it("deletes a session that is busy, and starts its namesake afresh", async () => {
    const rover = "/sessions/busy/rovers/r";
    const log = ndjson(tour(200));
    for (let round = 0; round < 4; round++) {
      await station.call("POST", `${rover}/telemetry`, log);
      const statuses = await Promise.all([
        station.status("GET", `${rover}?settled=true`),
        station.status("GET", "/sessions/busy/maps/occupancy.png?settled=true"),
        station.status("DELETE", round % 2 ? rover : "/sessions/busy"),
      ]);
      assert.ok(
        statuses.every((status) => [200, 204, 404].includes(status)),
        `${statuses}`,
      );
    }
    const { state } = await station.push("busy", "r", driving(0, 1));
    assert.deepEqual([state.t, state.failure, await station.alerts("busy")], [0.9, null, []]);
  });

  it("takes uplink that races a delete", async () => {
    for (let t = 0; t < 40; t++) {
      await station.call("PUT", "/sessions/racing/rovers/r", {});
      const statuses = await Promise.all([
        station.status("DELETE", "/sessions/racing"),
        station.status("POST", "/sessions/racing/rovers/r/telemetry", { t }),
      ]);
      assert.deepEqual(statuses, [204, 200]);
    }
  });
});
