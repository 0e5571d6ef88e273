// What a crash or a stop may not lose.
import assert from "node:assert/strict";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { results, roverOf } from "../support/conclusions.ts";
import { ownStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { seeded } from "../support/numbers.ts";
import { tour } from "../support/room.ts";
import { adminToken, cairn, driving, eventually, launch, ndjson } from "../support/station.ts";
import { imported, uploaded } from "../support/uploads.ts";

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

/** Kills the station as soon as a write-ahead log of its is next written to. */
async function killWhileWriting(station, database, start) {
  const written = () => statSync(join(station.data, `${database}-wal`)).mtimeMs;
  const before = written();
  await start();
  for (const deadline = Date.now() + 30_000; written() === before;)
    assert.ok(Date.now() < deadline, `${database} was not written to`);
  await station.kill();
}

it("a kill during a checkpoint changes no result", async (context) => {
  const station = await ownStation(context);
  const log = tour(1200);
  for (const [round, cache] of ["motion", "maps", "motion"].entries()) {
    const part = ndjson(log.slice(round * 4000, (round + 1) * 4000));
    await killWhileWriting(station, `cache/${cache}.db`, () =>
      station.call("POST", `${roverOf("s")}/telemetry`, part),
    );
    await station.start();
    await station.call("GET", "/sessions/s?settled=true");
  }
  await station.push("whole", "r", log);
  assert.deepEqual(await results(station, "s"), await results(station, "whole"));
});

it("an import that a kill cuts off, at either end, is completed by the next", async (context) => {
  const station = await ownStation(context);
  const [log, file] = [tour(1500), join(station.scratch, "log")];
  const words = ["import", file, "--session", "s", "--rover", "r", "--url", station.url];
  const stored = async () => (await station.metrics()).cairn_records_stored;
  writeFileSync(file, ndjson(log));

  const first = launch(words, { CAIRN_TOKEN: adminToken });
  await eventually(stored);
  first.child.kill("SIGKILL");
  await first.ended;
  const { id } = await uploaded(station, ndjson(log));
  await killWhileWriting(station, "cairn.db", () =>
    station.call("POST", `/uploads/${id}/import`, { session: "s", rover: "r" }),
  );
  await station.start();

  assert.equal((await cairn(words)).status, 0);
  assert.deepEqual(await station.rows(`${roverOf("s")}/telemetry.ndjson`), log);
});

it("a kill while an archive is imported leaves all of its session, or none", async (context) => {
  const station = await ownStation(context);
  await station.push("s", "r", tour(3000));
  const response = await station.request("GET", "/sessions/s/archive.zip");
  const archive = Buffer.from(await response.arrayBuffer());
  const { id } = await uploaded(station, archive);
  await killWhileWriting(station, "cairn.db", async () => {
    await station.call("POST", `/uploads/${id}/import`, { session: "copy" });
    await eventually(async () => {
      const { status, progress } = await station.call("GET", `/uploads/${id}`);
      return status !== "importing" || progress > 0.1;
    });
  });
  await station.start();
  if ((await station.status("GET", "/sessions/copy")) === 404) {
    assert.equal((await station.metrics()).cairn_records_stored, 30000);
    await imported(station, await uploaded(station, archive), { session: "copy" });
  }
  assert.deepEqual(await results(station, "copy"), await results(station, "s"));
});
