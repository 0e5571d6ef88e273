// HTTP itself: routing, large and chunked bodies, long answers, and clients that go away.
import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { before, describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { sharedStation } from "../support/fixtures.ts";
import { bearer } from "../support/live.ts";
import { ndjson } from "../support/station.ts";

const MIB = 1 << 20;
const at = (session) => `/sessions/${session}/rovers/r/telemetry`;

describe("transport", () => {
  const station = sharedStation();
  const long = Array.from({ length: 4000 }, (_, t) => ({
    t,
    values: { note: `${t}`.padEnd(2000, "x") },
  }));

  function open(method, path, headers = {}) {
    const outgoing = request(`${station.url}/api/v1${path}`, {
      method,
      headers: { ...bearer(), ...headers },
      agent: false,
    });
    return outgoing.on("error", () => undefined);
  }

  async function statusOf(outgoing) {
    const [response] = await once(outgoing, "response");
    outgoing.destroy();
    return response.statusCode;
  }

  describe("long answers", () => {
    before(() => station.push("long", "r", long));

    it("are streamed whole", async () => {
      const response = await station.request("GET", `${at("long")}.ndjson`);
      assert.equal(response.headers.get("Transfer-Encoding"), "chunked");
      assert.ok((await response.text()) === ndjson(long));
      const csv = await station.text("GET", `${at("long")}.csv?from=100&to=3099`);
      assert.equal(csv.trim().split("\n").length, 1 + 3000);
    });

    it("have no body for HEAD", async () => {
      const response = await station.request("HEAD", `${at("long")}.csv`);
      assert.deepEqual([response.status, await response.text()], [200, ""]);
      assert.equal(await station.status("GET", "/sessions/long"), 200);
    });

    it("survive clients that hang up in the middle", async () => {
      const hangUp = () => statusOf(open("GET", `${at("long")}.ndjson`).end());
      assert.deepEqual(await Promise.all(Array.from({ length: 16 }, hangUp)), Array(16).fill(200));
      assert.deepEqual(await station.rows(`${at("long")}.ndjson?from=3999`), long.slice(-1));
    });
  });

  it("names the methods that a route takes", async () => {
    const response = await station.request("PATCH", "/sessions/s");
    assert.deepEqual([response.status, response.headers.get("Allow")], [405, "GET, PUT, DELETE"]);
    assert.match((await station.refusal("GET", "/nowhere")).detail, /no route/);
  });

  it("names the formats, series and layers that there are", async () => {
    await station.push("s", "r", [{ t: 0 }]);
    const hints = {
      "rovers/r/telemetry.xml": /csv/,
      "rovers/r/series/x.csv": /pose/,
      "maps/x.png": /occupancy/,
      "maps/occupancy.bmp": /pgm/,
    };
    for (const [path, hint] of Object.entries(hints)) {
      const { status, detail } = await station.refusal("GET", `/sessions/s/${path}`);
      assert.equal(status, 404);
      assert.match(detail, hint);
    }
  });

  it("lets no escape in a name end the path or divide it", async () => {
    await station.push("whole", "r", [{ t: 0 }]);
    for (const name of ["whole%00/rovers/r", "whole%2Frovers%2fr", "%ff%fe", "x".repeat(65)])
      assert.equal((await station.refusal("DELETE", `/sessions/${name}`)).status, 422, name);
    assert.equal((await station.call("GET", "/sessions/wh%6fle")).summary.records, 1);
  });

  it("refuses a query parameter that has no value", async () => {
    await station.push("s", "r", [{ t: 0 }]);
    for (const name of ["settled", "from"])
      assert.equal((await station.refusal("GET", `${at("s")}.csv?${name}`)).member, name);
  });

  it("joins a chunked body, wherever it is cut", async () => {
    const records = [{ t: 1, values: { a: "é" } }, { t: 2 }];
    const outgoing = open("POST", at("chunked"));
    for (const byte of Buffer.from(ndjson(records))) outgoing.write(Buffer.of(byte));
    assert.equal(await statusOf(outgoing.end()), 200);
    assert.deepEqual(await station.rows(`${at("chunked")}.ndjson`), records);
  });

  it("stores nothing of a body that never ends", async () => {
    const outgoing = open("POST", at("half"), { "Content-Length": 1000, Expect: "100-continue" });
    await once(outgoing, "continue");
    await new Promise((sent) => outgoing.write('{"t": 1}\n', sent));
    outgoing.destroy();
    assert.deepEqual(await station.call("POST", at("half"), { t: 1 }), {
      accepted: 1,
      duplicates: 0,
    });
  });

  it("refuses an oversized body, announced, chunked or inflated", async () => {
    const body = Buffer.alloc(33 * MIB, `{"t": 1}${" ".repeat(65527)}\n`);
    assert.equal(await station.status("POST", at("big"), body), 413);
    assert.equal(await station.status("POST", at("big"), gzipSync(body)), 413);
    assert.equal(
      await statusOf(open("POST", at("big"), { "Transfer-Encoding": "chunked" }).end(body)),
      413,
    );
    assert.equal(await station.status("PUT", "/sessions/big", " ".repeat(MIB)), 413);
    assert.equal(await station.status("PUT", "/sessions/big", gzipSync(" ".repeat(2 * MIB))), 413);
    assert.equal(await station.status("GET", "/sessions/big"), 404);
  });

  it("refuses a client that asks first before it sends anything", async () => {
    const asking = { Expect: "100-continue", "Content-Length": 33 * MIB };
    assert.equal(await statusOf(open("POST", at("big"), asking)), 413);
    assert.equal(await statusOf(open("POST", at("big"), { ...asking, ...bearer("wrong") })), 401);
  });
});
