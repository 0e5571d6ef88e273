// Records in, and the same records out.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { sharedStation } from "../support/fixtures.ts";
import { fullRecord } from "../support/samples.ts";
import { ndjson } from "../support/station.ts";

const at = (session) => `/sessions/${session}/rovers/r/telemetry`;

describe("uplink", () => {
  const station = sharedStation();
  const post = (session, body) => station.call("POST", at(session), body);
  const stored = (session, query = "") => station.rows(`${at(session)}.ndjson${query}`);
  const times = async (session, query) => (await stored(session, query)).map(({ t }) => t);

  const pair = [
    { t: 0, wheel: { v: 0.5 } },
    { t: 1.5, wheel: { v: -1 } },
  ];
  const forms = {
    ndjson: ndjson(pair),
    array: JSON.stringify(pair, null, 2),
    csv: "t,wheel.v\r\n0,0.5\r\n1.5,-1\r\n",
    semicolons: "T;Wheel.V\n0;0,5\n1,5;-1\n",
    utf16: Buffer.from("\ufefft\twheel.v\n0\t0.5\n1.5\t-1\n", "utf16le"),
  };
  for (const [name, body] of Object.entries(forms))
    it(`reads ${name} by its content, gzipped or not`, async () => {
      assert.deepEqual(await post(name, body), { accepted: 2, duplicates: 0 });
      assert.deepEqual(await post(name, gzipSync(body)), { accepted: 0, duplicates: 2 });
      assert.deepEqual(await stored(name), pair);
    });

  it("gives a whole record back, through NDJSON and through CSV", async () => {
    const records = [{ t: -3 }, fullRecord];
    await post("whole", ndjson(records));
    assert.deepEqual(await stored("whole"), records);
    await post("copy", await station.text("GET", `${at("whole")}.csv`));
    assert.deepEqual(await stored("copy"), records);
  });

  it("reads the non-finite numbers that Python writes", async () => {
    await post("python", '{"t": 1, "ranges": {"a": Infinity, "b": -Infinity, "c": NaN}}');
    assert.deepEqual(await stored("python"), [{ t: 1, ranges: { a: "inf", b: "-inf", c: null } }]);
  });

  it("finds duplicates by value, within a batch too", async () => {
    const spellings = '{"t":1,"values":{"a":1,"b":2}}\n{"values":{"b":2.0,"a":1e0},"t":1.0000001}';
    assert.deepEqual(await post("twice", spellings), { accepted: 1, duplicates: 1 });
    assert.deepEqual(await post("twice", "t,values.b,values.a\n1,2,1\n1,2,3\n"), {
      accepted: 1,
      duplicates: 1,
    });
  });

  it("stores a batch once when its retries race", async () => {
    const replies = await Promise.all(Array.from({ length: 12 }, () => post("race", ndjson(pair))));
    assert.equal(replies.filter(({ accepted }) => accepted > 0).length, 1);
    assert.deepEqual(await stored("race"), pair);
  });

  it("sorts by time, and keeps the order of arrival within one", async () => {
    const numbered = (t, n) => ({ t, values: { n } });
    await post("order", [numbered(5, 9), numbered(7, 0), numbered(5, 1)]);
    await post("order", [numbered(5, 4), numbered(2, 8), numbered(5, 9)]);
    assert.deepEqual(
      (await stored("order")).map(({ values }) => values.n),
      [8, 9, 1, 4, 0],
    );
  });

  it("includes both bounds, to the microsecond", async () => {
    await post(
      "bounds",
      [0.999999, 1, 2, 2.000001].map((t) => ({ t })),
    );
    assert.deepEqual(await times("bounds", "?from=1&to=2"), [1, 2]);
    assert.deepEqual(await times("bounds", "?from=2&to=2"), [2]);
    assert.deepEqual(await times("bounds", "?to=1970-01-01T00:00:01Z"), [0.999999, 1]);
    assert.deepEqual(await times("bounds", "?from=3"), []);
    assert.deepEqual(await times("bounds", "?from=2&to=1"), []);
  });

  it("adds the state when asked to settle", async () => {
    const { state } = await station.push("settled", "r", [{ t: 4, pose: { x: 1, y: 2 } }]);
    assert.deepEqual([state.t, state.pose.x, state.pose.y, state.pending], [4, 1, 2, 0]);
  });

  const crowd = Array.from({ length: 4097 }, (_, n) => ({ t: 1, values: { n } }));
  const faults: [string, string, object][] = [
    [
      "a wrong type",
      '{"t":1}\n{"t":2,"wheel":{"v":"fast"}}\n',
      { status: 422, line: 2, member: "wheel.v" },
    ],
    [
      "an unknown member",
      '{"t":1}\n\n{"t":2,"whel":{}}\n',
      { status: 422, line: 3, member: "whel" },
    ],
    ["no time", '{"t":1}\n{"wheel":{"v":1}}\n', { status: 422, line: 2, member: "t" }],
    [
      "a far position",
      '{"t":1,"pose":{"x":2e7,"y":0}}',
      { status: 422, line: 1, member: "pose.x" },
    ],
    ["a bad cell", "t,wheel.v\n1,1\n2,fast\n", { status: 422, line: 3, member: "wheel.v" }],
    ["a cut-off line", '{"t":1}\n{"t":2,"wh', { status: 400, line: 2 }],
    ["an empty body", "", { status: 400 }],
    ["too many records at one time", ndjson(crowd), { status: 422, member: "t" }],
  ];
  for (const [index, [name, body, expected]] of faults.entries())
    it(`refuses ${name}, and stores and creates nothing`, async () => {
      await post("kept", { t: 0 });
      for (const session of ["kept", `new${index}`]) {
        const { status, line, member, detail } = await station.refusal("POST", at(session), body);
        assert.deepEqual(
          { status, line, member },
          { line: undefined, member: undefined, ...expected },
        );
        if (line) assert.ok(detail.includes(`line ${line}`), detail);
        if (member) assert.ok(detail.includes(member), detail);
      }
      assert.deepEqual(await stored("kept"), [{ t: 0 }]);
      assert.equal(await station.status("GET", `/sessions/new${index}`), 404);
    });

  it("does not count repeats against the limit for one time", async () => {
    const repeats = ndjson(crowd.map(() => crowd[0]));
    assert.deepEqual(await post("echo", repeats), { accepted: 1, duplicates: 4096 });
  });

  it("refuses a gzip stream that is cut off", async () => {
    const cut = gzipSync(ndjson(pair)).subarray(0, -6);
    assert.equal(await station.status("POST", at("cut"), cut), 400);
    assert.equal(await station.status("GET", "/sessions/cut"), 404);
  });
});
