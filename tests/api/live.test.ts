// A session's WebSocket.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { tour } from "../support/room.ts";
import { driving, eventually } from "../support/station.ts";

describe("live updates", () => {
  const station = sharedStation();

  async function watchNew(session) {
    await station.call("PUT", `/sessions/${session}`, {});
    return watch(station, session);
  }

  it("start with a snapshot of what the client missed", async () => {
    await station.push("missed", "r", driving(0, 10, 0));
    const { messages, snapshot } = await watch(station, "missed");
    assert.equal(messages[0], snapshot);
    assert.equal(snapshot.alerts.length, 1);
    assert.deepEqual(snapshot.alerts, await station.alerts("missed"));
    assert.deepEqual(snapshot.rovers, (await station.call("GET", "/sessions/missed/rovers")).items);
  });

  it("introduce a rover, and follow it to its latest state", async () => {
    const client = await watchNew("follow");
    const { state } = await station.push("follow", "r", driving(0, 5));
    await client.next("session", ({ rovers }) => rovers[0]?.name === "r");
    const latest = await client.next("rover", (message) => message.state.t === 4.9);
    assert.deepEqual(latest, { type: "rover", rover: "r", records: 50, state });
  });

  it("tell each change of an alert, and only to its session", async () => {
    const [client, bystander] = [await watchNew("alarm"), await watchNew("calm")];
    await station.push("alarm", "r", driving(0, 10, 0));
    const { alert } = await client.next("alert");
    const acknowledged = await station.call(
      "POST",
      `/sessions/alarm/alerts/${alert.id}/acknowledge`,
    );
    assert.deepEqual((await client.next("alert")).alert, acknowledged);
    await station.push("alarm", "r", driving(10, 10));
    assert.ok((await client.next("alert")).alert.cleared_t > 10);
    await bystander.next("heartbeat");
    assert.deepEqual(
      new Set(bystander.messages.map(({ type }) => type)),
      new Set(["snapshot", "heartbeat"]),
    );
  });

  it("lose no alert of a burst", async () => {
    const client = await watchNew("burst");
    const episode = (i) => [...driving(i * 12, 6, 0), ...driving(i * 12 + 6, 6)];
    await station.push("burst", "r", Array.from({ length: 120 }, (_, i) => episode(i)).flat());
    const stored = await station.alerts("burst");
    assert.equal(stored.length, 120);
    await client.next("alert", ({ alert }) => alert.id === stored.at(-1).id && alert.cleared_t);
    const heard = client.messages
      .filter(({ type }) => type === "alert")
      .map(({ alert }) => [alert.id, alert] as const);
    assert.deepEqual([...new Map(heard).values()], stored);
  });

  it("say when the map has changed", async () => {
    await station.push("map", "r", tour(1));
    const client = await watch(station, "map");
    await station.push("map", "r", tour(5));
    assert.deepEqual(await client.next("map"), { type: "map" });
  });

  it("end when the session is deleted, even if a namesake follows", async () => {
    const client = await watchNew("doomed");
    await station.call("DELETE", "/sessions/doomed");
    await station.call("PUT", "/sessions/doomed", {});
    assert.equal((await client.next("end")).status, 404);
    assert.equal(await client.closed, 1000);
  });

  it("are refused without a token or a session", async () => {
    await assert.rejects(watch(station, "absent"), /404/);
    await assert.rejects(watch(station, "absent", {}), /401/);
  });

  it("leave nothing behind after many clients, polite or not", async (context) => {
    const station = await ownStation(context);
    await station.call("PUT", "/sessions/crowd", {});
    for (let wave = 0; wave < 10; wave++) {
      const clients = await Promise.all(Array.from({ length: 30 }, () => watch(station, "crowd")));
      for (const [i, { socket }] of clients.entries()) {
        socket.send("ignored");
        socket[i % 2 ? "close" : "terminate"]();
      }
      await Promise.all(clients.map(({ closed }) => closed));
    }
    await eventually(async () => (await station.metrics()).cairn_live_clients === 0);
    assert.equal((await watch(station, "crowd")).snapshot.session.name, "crowd");
  });

  it("are refused past the limit of clients, while uplink goes on", async (context) => {
    const station = await ownStation(context);
    await station.call("PUT", "/sessions/full", {});
    const clients = await Promise.all(Array.from({ length: 256 }, () => watch(station, "full")));
    await assert.rejects(watch(station, "full"), /503/);
    await station.push("full", "r", driving(0, 10, 0));
    for (const client of clients) assert.equal((await client.next("alert")).alert.rover, "r");
  });
});
