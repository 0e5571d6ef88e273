// cairn import
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { sharedStation } from "../support/fixtures.ts";
import { tour } from "../support/room.ts";
import { cairn, driving, ndjson } from "../support/station.ts";

const carmen = [
  "# Two scans of three beams",
  "FLASER 3 1.5 2.5 81.9 0 0 0 0 0 0 100.5 host 0.5",
  "FLASER 3 1.5 2.0 81.9 0.5 0 0 0.5 0 0 101.5 host 1.5",
  "",
].join("\n");

describe("cairn import", () => {
  const station = sharedStation();
  const roverOf = (session) => `/sessions/${session}/rovers/r`;
  const stored = (session) => station.rows(`${roverOf(session)}/telemetry.ndjson`);
  const run = (file, session, options = {}, url = station.url) =>
    cairn(["import", file, "--session", session, "--rover", "r", "--url", url], options);

  function saved(content) {
    const path = join(station.scratch, "log");
    writeFileSync(path, content);
    return path;
  }

  it("sends a log of several batches, and nothing new the second time", async () => {
    const log = tour(300);
    const first = await run(saved(ndjson(log)), "twice");
    assert.deepEqual(
      [first.status, first.stdout],
      [0, "Imported 3000 records into twice/r (0 duplicates)\n"],
    );
    const second = await run(saved(gzipSync(ndjson(log))), "twice");
    assert.deepEqual(
      [second.status, second.stdout],
      [0, "Imported 0 records into twice/r (3000 duplicates)\n"],
    );
    assert.deepEqual(await stored("twice"), log);
  });

  it("reads standard input", async () => {
    assert.equal((await run("-", "piped", { input: gzipSync("t,wheel.v\n1,2\n") })).status, 0);
    assert.deepEqual(await stored("piped"), [{ t: 1, wheel: { v: 2 } }]);
  });

  it("describes a log's sensors, and expects no more from a recording", async () => {
    assert.equal((await run(saved(carmen), "carmen")).status, 0);
    const { sensors, silent_after, state } = await station.call(
      "GET",
      `${roverOf("carmen")}?settled=true`,
    );
    assert.deepEqual(
      [sensors.laser.kind, silent_after, state.t, state.pose.x],
      ["scanner", 0, 101.5, 0.5],
    );
  });

  it("keeps what the user has described", async () => {
    await station.call("PUT", roverOf("mine"), { radius: 2, sensors: { bow: { kind: "sonar" } } });
    await run(saved(carmen), "mine");
    const { radius, sensors } = await station.call("GET", roverOf("mine"));
    assert.deepEqual([radius, Object.keys(sensors).sort()], [2, ["bow", "laser"]]);
  });

  it("imports nothing from a log with a bad line, however late", async () => {
    const { status, stderr } = await run(
      saved(`${ndjson(tour(300))}{"t": "noon"}\n{"t": 1}\n`),
      "bad",
    );
    assert.equal(status, 1);
    assert.match(stderr, /line 3001/);
    assert.equal(await station.status("GET", "/sessions/bad"), 404);
  });

  it("imports what a cut-off log has, and warns once", async () => {
    const { status, stderr } = await run(saved(ndjson(driving(0, 1)).slice(0, -9)), "cut");
    assert.deepEqual([status, stderr.match(/warning/g).length], [0, 1]);
    assert.deepEqual(await stored("cut"), driving(0, 1).slice(0, -1));
  });

  it("needs a token that may uplink", async () => {
    const issue = async (grant) =>
      (await station.call("POST", "/tokens", { name: "n", ...grant })).token;
    const as = (CAIRN_TOKEN) => run(saved('{"t": 1}'), "token", { env: { CAIRN_TOKEN } });
    for (const [token, reason] of [
      ["", /CAIRN_TOKEN/],
      ["wrong", /401/],
      [await issue({ role: "viewer" }), /403/],
    ]) {
      const { status, stderr } = await as(token);
      assert.equal(status, 1);
      assert.match(stderr, reason);
    }
    assert.equal(
      (await as(await issue({ role: "rover", session: "token", rover: "r" }))).status,
      0,
    );
  });

  it("sends a batch again when the station is busy", async (context) => {
    const statuses = [429, 503, 200];
    const busy = createServer((request, response) => {
      response.statusCode = request.method === "POST" ? statuses.shift() : 200;
      request
        .resume()
        .on("end", () => response.end('{"detail": "busy", "accepted": 1, "duplicates": 0}'));
    }).listen(0, "127.0.0.1");
    context.after(() => busy.close());
    await once(busy, "listening");
    const url = `http://127.0.0.1:${(busy.address() as AddressInfo).port}`;
    const { status, stdout } = await run(saved('{"t": 1}'), "busy", {}, url);
    assert.deepEqual([status, statuses], [0, []]);
    assert.match(stdout, /Imported 1 /);
  });
});
