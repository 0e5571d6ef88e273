// A network that follows a rover's telemetry, and its alerts.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { examplePath, leak, tangle } from "../support/networks.ts";
import { assertNear } from "../support/numbers.ts";
import { assertFits, document } from "../support/openapi.ts";

const [dry, mist, damp, flood] = [0.1, 0.4, 0.7, 2];

describe("an attached network", () => {
  const station = sharedStation();
  const rover = (session) => `/sessions/${session}/rovers/r`;
  const describeWith = (session, network) =>
    station.call("PUT", `${rover(session)}?settled=true`, { network, silent_after: 0 });
  const shown = async (session) =>
    (await station.call("GET", `${rover(session)}?settled=true`)).state.network;
  const spans = async (session) =>
    (await station.alerts(session)).map((a) => [a.subject, a.t, a.cleared_t, a.withdrawn]);

  /** The network is named after the session. */
  async function attach(session, overrides = {}, file: unknown = leak) {
    await station.call("PUT", `/networks/${session}`, file);
    return describeWith(session, { name: session, ...overrides });
  }

  async function send(session, t, humidity) {
    return (await station.push(session, "r", [{ t, values: { humidity } }])).state.network;
  }

  it("shows priors at first, and then holds the latest value", async () => {
    const attached = await attach("holds");
    assert.equal(attached.state.network.marginals.leak.yes, 0.5);
    assertFits(document.components.schemas.Rover, attached);
    await send("holds", 0, mist);
    const { state } = await station.push("holds", "r", [{ t: 1, wheel: { v: 0 } }]);
    assert.deepEqual(state.network.evidence, { air: "mist" });
    assert.equal(state.network.marginals.leak.yes, 0.75);
  });

  it("raises an alert once, with hysteresis, and clears it", async () => {
    await attach("once");
    for (const [t, humidity] of [dry, mist, damp, mist, damp].entries())
      await send("once", t, humidity);
    assert.deepEqual(await spans("once"), [["leak", 2, null, false]]);
    await send("once", 5, dry);
    assert.deepEqual(await spans("once"), [["leak", 2, 5, false]]);
    const [alert] = await station.alerts("once");
    assert.equal(alert.kind, "network");
    assertFits(document.components.schemas.Alert, alert);
  });

  it("keeps each node's alert through late records, checkpoints and a crash", async () => {
    await attach("kept", { alerts: { air: { state: "damp", above: 0.5 } } });
    const values = { humidity: damp, note: "x".repeat(1000) };
    const records = Array.from({ length: 1000 }, (_, i) => ({ t: 10 + i, values }));
    await station.push("kept", "r", records);
    const before = await station.alerts("kept");
    assert.deepEqual(
      before.map(({ subject }) => subject),
      ["leak", "air"],
    );
    await send("kept", 8, damp);
    const state = await shown("kept");
    await station.kill();
    await station.start();
    assert.deepEqual(await shown("kept"), state);
    assert.deepEqual(
      await station.alerts("kept"),
      before.map((alert) => ({ ...alert, t: 8 })),
    );
  });

  it("withdraws its alerts when detached, and brings the same ones back", async () => {
    await attach("gone");
    await send("gone", 1, damp);
    const raised = await station.alerts("gone");
    assert.equal((await describeWith("gone", null)).state.network, null);
    assert.deepEqual(await spans("gone"), [["leak", 1, 1, true]]);
    await attach("gone");
    assert.deepEqual(await station.alerts("gone"), raised);
    await attach("gone", { alerts: { leak: false } });
    assert.deepEqual(await spans("gone"), [["leak", 1, 1, true]]);
  });

  it("is recomputed when replaced, and is never left broken", async () => {
    await attach("swap", { alerts: { leak: { state: "yes", above: 0.8 } } });
    await send("swap", 1, mist);
    const likelier = { nodes: [{ ...leak.nodes[0], table: [3, 1] }, leak.nodes[1]] };
    await station.call("PUT", "/networks/swap", likelier);
    assert.equal((await shown("swap")).marginals.leak.yes, 0.9);
    assert.deepEqual(await spans("swap"), [["leak", 1, null, false]]);
    const refusal = await station.refusal("PUT", "/networks/swap", tangle(2));
    assert.equal(refusal.status, 409);
    assert.match(refusal.detail, /swap\/r.*leak/);
    assert.equal(await station.status("DELETE", "/networks/swap"), 409);
    await station.call("DELETE", "/sessions/swap");
    assert.equal(await station.status("DELETE", "/networks/swap"), 204);
  });

  it("shows impossible evidence, and recovers", async () => {
    await attach("odd");
    assert.deepEqual(await send("odd", 0, flood), {
      name: "odd",
      evidence: { air: "flood" },
      likelihoods: {},
      marginals: {},
      impossible: true,
    });
    assert.equal((await send("odd", 1, damp)).marginals.leak.yes, 0.9);
  });

  it("takes noisy numbers, text and flags", async () => {
    const air = { ...leak.nodes[1].binding, sigma: 0.01 };
    await attach("forms", { bindings: { air, leak: { source: "values.leaking" } } });
    const live = await send("forms", 0, 0.6);
    assertNear(live.marginals.leak.yes, 0.9 / 1.05, 1e-6);
    const asked = await station.call("POST", "/networks/forms/query", {
      evidence: live.likelihoods,
    });
    assertNear(asked.marginals.leak.yes, 0.9 / 1.05, 1e-6);
    assert.deepEqual((await send("forms", 1, "Mist")).evidence, { air: "mist" });
    assert.deepEqual((await send("forms", 2, "no such state")).evidence, {});
    const { state } = await station.push("forms", "r", [{ t: 3, values: { leaking: false } }]);
    assert.deepEqual(state.network.evidence, { leak: "no" });
  });

  it("is refused by member if it does not fit", async () => {
    await station.call("PUT", "/networks/n", leak);
    await station.call("PUT", "/networks/large", tangle(18));
    for (const [network, member] of [
      [{ name: "absent" }, "name"],
      [{ name: "large" }, "name"],
      [{ bindings: { sky: { source: "values.x" } } }, "bindings.sky"],
      [{ bindings: { air: { source: "wheel.x" } } }, "bindings.air.source"],
      [{ bindings: { air: { source: "wheel.v", bins: [1] } } }, "bindings.air.bins"],
      [{ bindings: { air: { source: "wheel.v", bins: [1, 3, 2] } } }, "bindings.air.bins"],
      [{ alerts: { leak: { state: "maybe", above: 0.5 } } }, "alerts.leak.state"],
    ] as const) {
      const body = { network: { name: "n", ...network } };
      const refusal = await station.refusal("PUT", rover("unfit"), body);
      assert.deepEqual([refusal.status, refusal.member], [422, `network.${member}`]);
    }
    assert.equal(await station.status("GET", "/sessions/unfit"), 404);
  });

  it("as shipped, tells a lasting stall from driving and from a brief one", async () => {
    await attach("health", {}, readFileSync(examplePath));
    const readings = [
      [1, 35],
      [4, 36],
      [4, 75],
      [1, 45],
    ];
    const records = readings.map(([motor_current, motor_temperature], t) => ({
      t,
      wheel: { v: 0.3 },
      values: { battery: 0.8, motor_current, motor_temperature },
    }));
    await station.push("health", "r", records);
    assert.deepEqual(await spans("health"), [["drive_fault", 2, 3, false]]);
  });
});
