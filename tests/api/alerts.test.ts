// The life of an alert.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { assertNear, seeded, shuffled } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";
import { driving, eventually } from "../support/station.ts";

describe("alerts", () => {
  const station = sharedStation();
  const acknowledgement = (session, { id }) => `/sessions/${session}/alerts/${id}/acknowledge`;
  const describeRover = (session, description) =>
    station.call("PUT", `/sessions/${session}/rovers/r`, description);

  async function only(session) {
    const alerts = await station.alerts(session);
    assert.equal(alerts.length, 1, JSON.stringify(alerts));
    return alerts[0];
  }

  async function history(session) {
    const path = `/sessions/${session}/alerts/${(await only(session)).id}/history`;
    const { items } = await station.call("GET", path);
    for (const item of items) assertFits({ $ref: "#/components/schemas/AlertEvent" }, item);
    return items;
  }

  const events = async (session) => (await history(session)).map(({ event }) => event);

  /** Gets a rover stuck, and gives the path of its alert. */
  async function stuck(session) {
    await station.push(session, "r", driving(0, 10, 0));
    return `/sessions/${session}/alerts/${(await only(session)).id}`;
  }

  async function acknowledged(session, records) {
    await station.push(session, "r", records);
    return station.call("POST", acknowledgement(session, await only(session)), {
      comment: "on it",
    });
  }

  for (const [kind, speed] of Object.entries({ entrapment: 0, slip: 0.1 }))
    it(`raises ${kind} once, and clears it`, async () => {
      await station.push(kind, "r", driving(0, 20));
      assert.deepEqual(await station.alerts(kind), []);
      for (let t = 20; t < 40; t++) await station.push(kind, "r", driving(t, 1, speed));
      const raised = await only(kind);
      assert.deepEqual(
        [raised.kind, raised.rover, raised.cleared_t, raised.acknowledged],
        [kind, "r", null, null],
      );
      assert.deepEqual([raised.state, raised.severity], ["active", speed ? "watch" : "critical"]);
      assertNear(raised.t, 25, 5);
      await station.push(kind, "r", driving(40, 20));
      const cleared = await only(kind);
      assert.deepEqual(cleared, { ...raised, cleared_t: cleared.cleared_t, state: "recovered" });
      assertNear(cleared.cleared_t, 45, 5);
    });

  it("raises nothing for a rover that is parked", async () => {
    const parked = driving(10, 30, 0).map((record) => ({ ...record, wheel: { v: 0 } }));
    const { state } = await station.push("parked", "r", [...driving(0, 10), ...parked]);
    assert.deepEqual([state.mobility.status, await station.alerts("parked")], ["stopped", []]);
  });

  it("raises silence once, across a crash too, and clears it with the next batch", async () => {
    await station.push("quiet", "r", [{ t: 7 }]);
    await describeRover("quiet", { silent_after: 0.25 });
    await eventually(async () => (await station.alerts("quiet")).length);
    await station.kill();
    await station.start();
    // The witness's alert shows that the restarted station has looked for silence.
    await describeRover("witness", { silent_after: 0.25 });
    await station.push("witness", "r", [{ t: 0 }]);
    await eventually(async () => (await station.alerts("witness")).length);
    const raised = await only("quiet");
    assert.deepEqual([raised.kind, raised.t, raised.cleared_t], ["silent", 7.25, null]);
    await describeRover("quiet", { silent_after: 0 });
    await station.push("quiet", "r", [{ t: 60 }]);
    assert.deepEqual(await only("quiet"), { ...raised, cleared_t: 60, state: "recovered" });
    assert.equal(raised.severity, "warning");
    assert.deepEqual(await events("quiet"), ["raised", "ended"]);
  });

  it("records who acknowledged and why, and takes that back", async () => {
    await station.push("ack", "r", driving(0, 10, 0));
    const raised = await only("ack");
    const path = acknowledgement("ack", raised);
    const { token } = await station.call("POST", "/tokens", {
      name: "night shift",
      role: "operator",
    });
    assert.equal(await station.status("POST", path, { comment: "sand ⚠" }, { token }), 200);
    const { by, comment } = (await only("ack")).acknowledged;
    assert.deepEqual([by, comment], ["night shift", "sand ⚠"]);
    assert.equal(await station.status("POST", path, { comment: "x".repeat(1001) }), 422);
    assert.deepEqual(await station.call("DELETE", path), raised);
    assert.equal((await station.call("POST", path)).acknowledged.comment, "");
  });

  it("keeps an alert to its own session", async () => {
    const alert = await acknowledged("mine", driving(0, 10, 0));
    await station.call("PUT", "/sessions/yours", {});
    assert.equal(await station.status("GET", `/sessions/yours/alerts/${alert.id}`), 404);
    assert.equal(await station.status("DELETE", acknowledgement("yours", alert)), 404);
    assert.equal(await station.status("GET", `/sessions/yours/alerts/${alert.id}/history`), 404);
    assert.deepEqual(await only("mine"), alert);
  });

  it("keeps an alert as it is across a crash and a recomputation", async () => {
    const alert = await acknowledged("kept", [
      ...driving(0, 10),
      ...driving(10, 10, 0),
      ...driving(20, 10),
    ]);
    await station.kill();
    await station.start();
    assert.deepEqual(await only("kept"), alert);
    await describeRover("kept", { radius: 1 });
    assert.deepEqual(await only("kept"), alert);
    assert.deepEqual(await events("kept"), ["raised", "ended", "acknowledged"]);
  });

  it("moves an alert for late data, with its id and acknowledgement", async () => {
    const alert = await acknowledged("moved", [...driving(0, 10), ...driving(40, 10, 0)]);
    await station.push("moved", "r", driving(10, 30, 0));
    const moved = await only("moved");
    assertNear(moved.t, 15, 5);
    assert.deepEqual({ ...moved, t: alert.t, evidence: alert.evidence }, alert);
    assert.ok(moved.evidence.pose.sigma < alert.evidence.pose.sigma);
    assert.deepEqual(await events("moved"), ["raised", "acknowledged"]);
  });

  it("withdraws an alert that loses its support, and revives it", async () => {
    const alert = await acknowledged("revived", driving(0, 20, 0));
    await describeRover("revived", { dead_band: 1 });
    assert.deepEqual(await only("revived"), {
      ...alert,
      withdrawn: true,
      cleared_t: alert.t,
      state: "cleared",
    });
    await describeRover("revived", {});
    assert.deepEqual(await only("revived"), alert);
    assert.deepEqual(await events("revived"), ["raised", "acknowledged", "withdrawn", "resumed"]);
  });

  it("ends with the same standing alerts, however close the events and late the batches", async () => {
    const standing = async (session) =>
      (await station.alerts(session))
        .filter(({ withdrawn }) => !withdrawn)
        .map(({ kind, t, cleared_t }) => `${kind} ${t} ${cleared_t}`)
        .sort();
    const random = seeded(11);
    for (const session of ["close1", "close2", "close3"]) {
      const spells = Array.from({ length: 20 }, (_, i) =>
        driving(i * 6, 6, [0, 0.1, 0.25][Math.floor(random() * 3)]),
      );
      await station.push(`${session}-whole`, "r", spells.flat());
      for (const spell of shuffled(spells, random)) await station.push(session, "r", spell);
      assert.ok((await standing(session)).length > 1);
      assert.deepEqual(await standing(session), await standing(`${session}-whole`));
    }
  });

  it("runs the published model when told to", async () => {
    const gaussians = {
      diverged: { mean: 0.25, variance: 0.01 },
      consistent: { mean: 0, variance: 0.01 },
      moving: { mean: 0.25, variance: 0.01 },
      stopped: { mean: 0, variance: 0.01 },
    };
    await describeRover("paper", { mobility: { model: "published", ...gaussians } });
    await station.push("paper", "r", driving(0, 10, 0));
    const [first] = await station.rows("/sessions/paper/rovers/r/series/mobility.ndjson");
    // One step of Bayes' rule from even odds. A half Gaussian is twice as high as a whole one.
    const tail = Math.exp(-(0.25 ** 2) / (2 * 0.01));
    assertNear(first.p_entrapped, (1 / (1 + 2 * tail)) * (2 / (2 + tail)), 1e-5);
    assert.equal((await only("paper")).kind, "entrapment");
  });

  it("keeps a trail of each measure and its undoing, but not of repeats", async () => {
    const path = await stuck("trail");
    const raised = await only("trail");
    const { cairn_alerts_unacknowledged: waiting } = await station.metrics();
    for (const [measure, state, rest] of [
      ["acknowledge", "acknowledged", {}],
      ["shelve", "shelved", { seconds: 600 }],
      ["clear", "cleared", {}],
    ] as const) {
      const body = { comment: `to ${measure}`, ...rest };
      const taken = await station.call("POST", `${path}/${measure}`, body);
      assertFits({ $ref: "#/components/schemas/Alert" }, taken);
      assert.deepEqual(
        [taken.state, taken[state].by, taken[state].comment, taken.cleared_t],
        [state, "admin", body.comment, null],
      );
      assert.deepEqual(await station.call("POST", `${path}/${measure}`, body), taken);
      assert.equal((await station.metrics()).cairn_alerts_unacknowledged, waiting - 1);
      for (let i = 0; i < 2; i++)
        assert.deepEqual(await station.call("DELETE", `${path}/${measure}`), raised);
    }
    assert.deepEqual(
      (await history("trail")).map(({ event, by, comment }) => [event, by, comment]),
      [
        ["raised", null, ""],
        ["acknowledged", "admin", "to acknowledge"],
        ["unacknowledged", "admin", ""],
        ["shelved", "admin", "to shelve"],
        ["unshelved", "admin", ""],
        ["cleared", "admin", "to clear"],
        ["restored", "admin", ""],
      ],
    );
  });

  it("shows the state that takes precedence", async () => {
    const path = await stuck("states");
    const after = async (method, measure, body = undefined) =>
      (await station.call(method, `${path}/${measure}`, body)).state;
    assert.equal(await after("POST", "shelve", { seconds: 600 }), "shelved");
    assert.equal(await after("POST", "acknowledge"), "shelved");
    assert.equal(await after("POST", "clear"), "cleared");
    assert.equal(await after("DELETE", "clear"), "shelved");
    await station.push("states", "r", driving(10, 20));
    assert.equal((await only("states")).state, "cleared");
    assert.equal(await after("DELETE", "acknowledge"), "shelved");
    assert.equal(await after("DELETE", "shelve"), "recovered");
  });

  it("lets a shelving lapse, and tells those who watch", async () => {
    const path = await stuck("shelf");
    const client = await watch(station, "shelf");
    for (const wrong of [{}, { seconds: 0 }, { seconds: 1e300 }, { seconds: "60" }])
      assert.match((await station.refusal("POST", `${path}/shelve`, wrong)).detail, /^"seconds" /);
    await station.call("POST", `${path}/shelve`, { seconds: 600 });
    await client.next("alert", ({ alert }) => alert.state === "shelved");
    const { shelved } = await station.call("POST", `${path}/shelve`, { seconds: 0.3 });
    assertNear(shelved.until - shelved.at, 0.3, 1e-5);
    await client.next("alert", ({ alert }) => alert.state === "active" && !alert.shelved);
    client.socket.close();
    const { event, by, at } = (await history("shelf")).at(-1);
    assert.deepEqual([event, by, at >= shelved.until], ["unshelved", null, true]);
  });

  it("lets it lapse across a crash, but not early", async () => {
    await station.call("POST", `${await stuck("long")}/shelve`, { seconds: 600 });
    await station.call("POST", `${await stuck("short")}/shelve`, { seconds: 1 });
    await station.kill();
    await station.start();
    await eventually(async () => (await only("short")).state === "active");
    assert.deepEqual(await events("short"), ["raised", "shelved", "unshelved"]);
    assert.equal((await only("long")).state, "shelved");
  });

  it("restores a cleared alert whose condition is back", async () => {
    const path = await stuck("back");
    await describeRover("back", { dead_band: 1 });
    assert.ok((await only("back")).withdrawn);
    await station.call("POST", `${path}/clear`);
    await describeRover("back", {});
    assert.equal((await only("back")).state, "active");
    assert.deepEqual(await events("back"), [
      "raised",
      "withdrawn",
      "cleared",
      "resumed",
      "restored",
    ]);
  });

  it("lists by state, from page to page", async () => {
    for (let i = 0; i < 4; i++) await station.push("sieve", `r${i}`, driving(0, 10, 0));
    const ids = (await station.alerts("sieve")).map(({ id }) => id);
    for (const id of [ids[1], ids[3]])
      await station.call("POST", `/sessions/sieve/alerts/${id}/clear`);
    const first = await station.call("GET", "/sessions/sieve/alerts?state=active&limit=1");
    const second = await station.call("GET", first.next.replace("/api/v1", ""));
    assert.deepEqual([first.items[0].id, second.items[0].id, second.next], [ids[0], ids[2], null]);
    assert.equal(await station.status("GET", "/sessions/sieve/alerts?state=open"), 422);
  });

  it("pages by id", async () => {
    for (let i = 0; i < 6; i++) await station.push("pages", `r${i}`, driving(0, 10, 0));
    const pages = [];
    for (let next = "/api/v1/sessions/pages/alerts?limit=2"; next;) {
      const page = await station.call("GET", next.replace("/api/v1", ""));
      pages.push(page.items.map(({ rover }) => rover));
      next = page.next;
    }
    assert.deepEqual(pages, [
      ["r0", "r1"],
      ["r2", "r3"],
      ["r4", "r5"],
    ]);
  });
});
