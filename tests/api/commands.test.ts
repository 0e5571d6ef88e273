// Commands: delivery, answers, history, and stopping rovers.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { fleetOf } from "../support/rescue.ts";
import { eventually } from "../support/station.ts";

const historyOf = ({ history }) => history.map(({ status, by }) => `${status}:${by}`);

async function commanded(station, session, command: object = { kind: "drill" }) {
  const rover = `/sessions/${session}/rovers/r`;
  await station.call("PUT", rover, {});
  const sent = await station.call("POST", `${rover}/commands`, command);
  const path = `${rover}/commands/${sent.id}`;
  return { rover, sent, path, answer: (status) => station.status("PATCH", path, { status }) };
}

describe("a command", () => {
  const station = sharedStation();

  it("is delivered until it is answered, through a crash, with its history", async (context) => {
    const station = await ownStation(context);
    const order = { kind: "drill", arguments: { depth: 0.1, note: "<b>'; --" } };
    const { rover, sent, path } = await commanded(station, "s", order);
    const radio = { name: "radio", role: "rover", session: "s", rover: "r" };
    const { token } = await station.call("POST", "/tokens", radio);
    const uplink = async (t) =>
      (await station.request("POST", `${rover}/telemetry`, { t }, { token })).json();

    assert.deepEqual((await station.call("GET", rover)).state.commands, [
      { id: sent.id, ...order },
    ]);
    assert.equal((await station.call("GET", path)).status, "queued");
    assert.deepEqual((await uplink(0)).commands, [{ id: sent.id, ...order }]);
    await station.kill();
    await station.start();
    assert.equal((await uplink(1)).commands.length, 1);
    assert.equal(await station.status("PATCH", path, { status: "received" }, { token }), 200);
    assert.deepEqual(await uplink(2), { accepted: 1, duplicates: 0 });
    await station.status("PATCH", path, { status: "failed", detail: "rock" }, { token });
    const ended = await station.call("GET", path);
    const story = ["queued:admin", "delivered:radio", "received:radio", "failed:radio"];
    assert.deepEqual([historyOf(ended), ended.history[3].detail], [story, "rock"]);
  });

  it("takes a repeated answer, and refuses a contradicting one", async () => {
    const { path, answer } = await commanded(station, "repeated");
    for (const status of ["completed", "completed", "received"])
      assert.equal(await answer(status), 200);
    assert.deepEqual([await answer("failed"), await answer("expired")], [409, 422]);
    assert.deepEqual(historyOf(await station.call("GET", path)), [
      "queued:admin",
      "completed:admin",
    ]);
  });

  it("cannot be answered if it is unknown, or another rover's", async () => {
    const { rover, sent, path } = await commanded(station, "foreign");
    await station.call("PUT", "/sessions/foreign/rovers/other", {});
    for (const wrong of [
      `/sessions/foreign/rovers/other/commands/${sent.id}`,
      ...["c99999", "7", "c", "c1x", "c" + "9".repeat(30)].map((id) => `${rover}/commands/${id}`),
    ])
      for (const [method, body] of [["PATCH", { status: "completed" }], ["GET"], ["DELETE"]])
        assert.equal(await station.status(method, wrong, body), 404, wrong);
    assert.equal((await station.call("GET", path)).status, "queued");
  });

  it("expires unless it has been received", async () => {
    const taken = await commanded(station, "expiring", { kind: "drill", expires_in: 1 });
    await taken.answer("received");
    const left = await commanded(station, "expiring", { kind: "drill", expires_in: 1 });
    await eventually(async () => (await station.call("GET", left.path)).status === "expired");
    assert.deepEqual((await station.call("GET", left.rover)).state.commands, []);
    const refusal = await station.refusal("PATCH", left.path, { status: "completed" });
    assert.deepEqual([refusal.status, /expired/.test(refusal.detail)], [409, true]);
    assert.equal(await taken.answer("completed"), 200);
  });

  it("can be cancelled until it is answered", async () => {
    const first = await commanded(station, "cancelled");
    const live = await watch(station, "cancelled");
    assert.equal((await station.call("DELETE", first.path)).status, "cancelled");
    await live.next("commands");
    live.socket.close();
    assert.equal(await first.answer("received"), 409);
    const second = await commanded(station, "cancelled");
    await second.answer("received");
    assert.equal(await station.status("DELETE", second.path), 409);
  });

  it("is refused past the limit, unless it is a stop, and is listed in pages", async () => {
    const { rover } = await commanded(station, "many");
    const send = (body) => station.status("POST", `${rover}/commands`, body);
    await Promise.all(Array.from({ length: 99 }, () => send({ kind: "beep" })));
    assert.deepEqual([await send({ kind: "beep" }), await send({ kind: "stop" })], [409, 201]);
    assert.equal(await send({ kind: "beep", arguments: { text: "x".repeat(2000) } }), 422);
    const first = await station.call("GET", "/sessions/many/commands");
    const rest = await station.call("GET", first.next.replace("/api/v1", ""));
    assert.deepEqual([first.items.length, first.items[0].kind], [100, "stop"]);
    assert.deepEqual([rest.items.map(({ kind }) => kind), rest.next], [["drill"], null]);
  });
});

describe("stopping", () => {
  it("holds every rover until each is told to resume, through a restart", async (context) => {
    const station = await ownStation(context);
    const fleet = await fleetOf(station, "s", { a: [0, 0], b: [0, 5] });
    const { a, b } = fleet.rovers;
    await fleet.send("a", 9, 0);
    await fleet.send("b", 9, 5);
    await fleet.step(3);
    const { items } = await station.call("POST", "/sessions/s/commands", { kind: "stop" });
    assert.deepEqual(
      items.map(({ rover }) => rover),
      ["a", "b"],
    );
    assert.equal((await station.call("GET", a.path)).state.advice.v, 0);
    assert.equal(await station.status("DELETE", `${a.path}/commands/${items[0].id}`), 409);
    await fleet.answer("b", "completed");
    await station.stop();
    await station.start();

    await station.call("POST", `${a.path}/commands`, { kind: "resume" });
    await fleet.step();
    assert.deepEqual(
      a.state.commands.map(({ kind }) => kind),
      ["resume"],
    );
    assert.ok(a.state.advice.v > 0 && a.state.hold === null);
    const { task, advice, hold } = b.state;
    assert.deepEqual(
      [task.status, advice.v, hold.reason, hold.by],
      ["suspended", 0, "stopped", "admin"],
    );
  });
});
