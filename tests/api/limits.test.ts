// What is past a limit of docs/limits.md is refused for that reason, and not for want of memory.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { formOf, priorYaml } from "../support/prior.ts";
import { mcapChunk, mcapSignature } from "../support/ros-files.ts";
import { driving, ndjson, restrict } from "../support/station.ts";
import { imported, uploaded } from "../support/uploads.ts";

const MIB = 1 << 20;
const rover = "/sessions/s/rovers/r";
const [uplink, network] = [`POST ${rover}/telemetry`, "PUT /networks/n"];

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const named = (count, value) => Object.fromEntries(times(count, (i) => [`n${i}`, value]));
/** Four gigabytes, in four megabytes. */
const bomb = (head, fill) =>
  Buffer.concat([gzipSync(head), ...Array(256).fill(gzipSync(Buffer.alloc(16 * MIB, fill)))]);

/** Lets the station take only so much more. A sanitizer maps terabytes, and cannot be capped. */
function capMemory(station, bytes) {
  const status = readFileSync(`/proc/${station.running.child.pid}/status`, "utf8");
  const kilobytes = (name) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]);
  const possible = kilobytes("VmSize") < 2 ** 30;
  if (possible) restrict(station, "data", kilobytes("VmData") * 1024 + bytes);
  return possible;
}

function bif(nodes, parentsOf) {
  const variable = (i) => `variable n${i} { type discrete [2] { a, b }; }`;
  const given = (i) => (parentsOf(i).length ? ` | n${parentsOf(i).join(", n")}` : "");
  const table = (i) => `probability (n${i}${given(i)}) { default 0.5, 0.5; }`;
  return ["network n {}", ...times(nodes, variable), ...times(nodes, table)].join("\n");
}

const laughs = times(12, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join("");

const cases: [string, string, () => unknown, RegExp][] = [
  ["a body that inflates", uplink, () => bomb('{"t":1}', "\n"), /32 MiB/],
  ["a long record", uplink, () => `{"t":1,${" ".repeat(9 * MIB)}"values":{}}`, /8 MiB/],
  ["a deep record", uplink, () => `{"t":1,"values":{"a":${"[".repeat(MIB)}`, /values.a/],
  ["many entries", uplink, () => ({ t: 1, values: named(1025, 1) }), /1,?024/],
  [
    "many names",
    uplink,
    () => ndjson(times(4097, (t) => ({ t, values: { [`n${t}`]: 1 } }))),
    /4,?096/,
  ],
  ["a long text", uplink, () => ({ t: 1, values: { a: "x".repeat(16385) } }), /16,?384/],
  [
    "many beams",
    uplink,
    () => ({ t: 1, scans: { a: { start: 0, step: 1e-4, ranges: Array(MIB).fill(1) } } }),
    /16,?384/,
  ],
  ["a wide table", uplink, () => `t,wheel.v\n1${",".repeat(4 * MIB)}\n`, /16,?384/],
  ["a late time", uplink, () => ({ t: 2e12 }), /1e\+?12/],
  ["a deep description", "PUT /sessions/s", () => `{"title":${"[".repeat(1e5)}`, /depth/],
  ["a long title", "PUT /sessions/s", () => ({ title: "x".repeat(201) }), /200/],
  ["a fine resolution", "PUT /sessions/s", () => ({ resolution: 1e-4 }), /0\.01/],
  ["many fields", "PUT /sessions/s", () => ({ fields: named(33, {}) }), /32/],
  ["many sensors", `PUT ${rover}`, () => ({ sensors: named(65, { kind: "sonar" }) }), /64/],
  ["a network that inflates", network, () => bomb("network n {}", " "), /16 MiB/],
  ["many nodes", network, () => bif(5001, () => []), /5,?000/],
  ["many parents", network, () => bif(34, (i) => (i === 33 ? times(33, Number) : [])), /32/],
  [
    "a large table",
    network,
    () => bif(31, (i) => (i === 30 ? times(30, Number) : [])),
    /2,?000,?000/,
  ],
  ["deep XML", network, () => `<BIF>${"<a>".repeat(MIB)}`, /32/],
  [
    "XML entities",
    network,
    () => `<!DOCTYPE BIF [<!ENTITY e0 "ha">${laughs}]><BIF>&e12;</BIF>`,
    /entit/i,
  ],
  [
    "a vast image",
    "PUT /sessions/s/prior",
    () => formOf(priorYaml(), "P5\n900000 900000\n255\n"),
    /50,?000,?000/,
  ],
  [
    "deep YAML",
    "PUT /sessions/s/prior",
    () => formOf(`${priorYaml()}a: ${"[".repeat(5000)}`, "P5\n1 1\n255\n0"),
    /32/,
  ],
  ["a long page", "GET /sessions/s/alerts?limit=1001", () => undefined, /1,?000/],
  ["many points", `GET ${rover}/series/pose.csv?points=1000001`, () => undefined, /1,?000,?000/],
  [
    "many tiles",
    "POST /sessions/s/maps/occupancy/tiles",
    () => ({ have: times(8193, (i) => i.toString(16).padStart(16, "0")) }),
    /8,?192/,
  ],
];

const files: [string, () => Buffer, RegExp][] = [
  ["a line without end", () => bomb('{"t":1,', " "), /8 MiB/],
  [
    "a chunk that claims a terabyte",
    () => Buffer.concat([mcapSignature, mcapChunk(Buffer.alloc(900), "zstd", { size: 2 ** 40 })]),
    /128 MiB/,
  ],
];

describe("with 256 MiB to spare, a station refuses", () => {
  const station = sharedStation();
  before(async () => {
    await station.push("s", "r", driving(0, 1));
    capMemory(station, 256 * MIB);
  });

  for (const [name, target, make, reason] of cases)
    it(name, async () => {
      const [method, path] = target.split(" ");
      const { status, detail } = await station.refusal(method, path, make());
      assert.match(detail, reason);
      assert.ok(status < 500, detail);
    });

  for (const [name, make, reason] of files)
    it(`${name}, in an uploaded file`, async () => {
      const upload = await uploaded(station, make());
      assert.match((await imported(station, upload, { session: "s", rover: "r" })).failure, reason);
    });

  it("a long head", async () => {
    const headers = { Note: "x".repeat(65 * 1024) };
    assert.equal(await station.status("GET", "/sessions", undefined, { headers }), 431);
  });

  it("one rover too many", async () => {
    for (let from = 0; from < 1000; from += 20)
      await Promise.all(
        times(20, (i) => station.call("PUT", `/sessions/full/rovers/r${from + i}`)),
      );
    assert.match((await station.refusal("PUT", "/sessions/full/rovers/more")).detail, /1,?000/);
  });

  it("nothing that is ordinary, afterwards", async () => {
    const { accepted, state } = await station.push("s", "r", driving(0, 2));
    assert.deepEqual([accepted, state.t], [10, 1.9]);
  });
});

it("a station that runs out of memory says so, and goes on", async (context) => {
  const station = await ownStation(context);
  const body = ndjson(times(1500, (t) => ({ t, values: { note: "x".repeat(16000) } })));
  await station.push("s", "r", [{ t: -1 }]);
  if (!capMemory(station, 12 * MIB)) return context.skip("it cannot be capped");
  const { status, detail } = await station.refusal("POST", `${rover}/telemetry`, body);
  assert.deepEqual([status, /memory/.test(detail)], [503, true]);
  restrict(station, "data", "unlimited");
  assert.equal((await station.call("POST", `${rover}/telemetry`, body)).accepted, 1500);
});
