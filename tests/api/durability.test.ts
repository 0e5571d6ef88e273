// What a crash or a stop may not lose.
import assert from "node:assert/strict";
import { it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { seeded } from "../support/numbers.ts";
import { tour } from "../support/room.ts";
import { driving, eventually, ndjson } from "../support/station.ts";

const BATCH_SECONDS = 5;

/** Sends numbered batches until the station stops answering. */
async function keepSending(station, sender) {
  for (;;) {
    const number = sender.sent++;
    const body = ndjson(driving(number * BATCH_SECONDS, BATCH_SECONDS));
    const status = await station.status("POST", `${sender.path}/telemetry`, body).catch(() => 0);
    if (status !== 200) return;
    sender.acknowledged.push(number);
  }
}

async function assertWholeBatches(station, sender) {
  const sizes = new Map();
  for (const { t } of await station.rows(`${sender.path}/telemetry.ndjson`)) {
    const number = Math.floor(t / BATCH_SECONDS);
    sizes.set(number, (sizes.get(number) ?? 0) + 1);
  }
  assert.deepEqual(
    sender.acknowledged.filter((number) => !sizes.has(number)),
    [],
  );
  assert.deepEqual(new Set(sizes.values()), new Set([10 * BATCH_SECONDS]));
  const { summary, state } = await station.call("GET", `${sender.path}?settled=true`);
  assert.deepEqual([summary.records, state.t], [sizes.size * 10 * BATCH_SECONDS, summary.last_t]);
}

for (const [signal, ending] of Object.entries({ SIGKILL: "kill", SIGTERM: "stop" }))
  it(`${signal} under uplink loses nothing acknowledged, and leaves no half batch`, async (context) => {
    const station = await ownStation(context);
    const random = seeded(5);
    const senders = ["a", "b", "c"].map((name) => ({
      path: `/sessions/s/rovers/${name}`,
      sent: 0,
      acknowledged: [],
    }));
    for (let round = 0; round < 3; round++) {
      const goals = senders.map(({ acknowledged }) => acknowledged.length + 1 + 10 * random());
      const sending = [...senders, ...senders].map((sender) => keepSending(station, sender));
      await eventually(() =>
        senders.every(({ acknowledged }, i) => acknowledged.length >= goals[i]),
      );
      await station[ending]();
      await Promise.all(sending);
      await station.start();
    }
    for (const sender of senders) await assertWholeBatches(station, sender);
  });

it("SIGTERM is clean with live sockets, waiting requests and an unread export", async (context) => {
  const station = await ownStation(context);
  const rover = "/sessions/s/rovers/r";
  await station.call("PUT", "/sessions/s", { resolution: 0.01 });
  const clients = await Promise.all(Array.from({ length: 5 }, () => watch(station, "s")));
  await station.call("POST", `${rover}/telemetry`, ndjson(tour(2000)));
  const waiting = clients.map(() => station.status("GET", `${rover}?settled=true`).catch(() => 0));
  const unread = await station.request("GET", `${rover}/telemetry.ndjson`);
  await station.stop();
  await Promise.all([...clients.map(({ closed }) => closed), unread.text().catch(() => "")]);
  for (const status of await Promise.all(waiting)) assert.ok([200, 503, 0].includes(status));
  assert.equal(station.running.output.stderr, "");
  await station.start();
  assert.equal((await station.call("GET", rover)).summary.records, 20000);
});
