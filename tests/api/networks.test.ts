// Storing networks and asking them questions, over HTTP and with no station.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { examplePath, leak, tangle } from "../support/networks.ts";
import { assertNear } from "../support/numbers.ts";
import { cairn, driving } from "../support/station.ts";

describe("networks", () => {
  const station = sharedStation();

  async function ask(question) {
    await station.call("PUT", "/networks/leak", leak);
    return station.call("POST", "/networks/leak/query", question);
  }

  it("are created, replaced, kept across a crash, and deleted", async (context) => {
    const own = await ownStation(context);
    assert.equal(await own.status("PUT", "/networks/n", leak), 201);
    assert.equal(await own.status("POST", "/networks/n/query"), 200);
    assert.equal(await own.status("PUT", "/networks/n", gzipSync(readFileSync(examplePath))), 200);
    const answer = await own.call("POST", "/networks/n/query");
    assertNear(answer.marginals.terrain.soft, 0.2, 1e-12);
    await own.kill();
    await own.start();
    const items = [{ name: "n", nodes: 10 }];
    assert.deepEqual(await own.call("GET", "/networks"), { items, next: null });
    assert.deepEqual(await own.call("POST", "/networks/n/query"), answer);
    assert.equal(await own.status("DELETE", "/networks/n"), 204);
    assert.equal(await own.status("POST", "/networks/n/query"), 404);
  });

  it("keep kinds, bindings and alerts through every format", async () => {
    await station.call("PUT", "/networks/first", readFileSync(examplePath));
    const outline = async (name) =>
      (await station.call("GET", `/networks/${name}.json?tables=false`)).nodes;
    const nodes = await outline("first");
    assert.deepEqual(nodes[0], {
      name: "battery",
      kind: "bus",
      states: ["low", "medium", "high"],
      parents: [],
      binding: { source: "values.battery", bins: [0.2, 0.5] },
    });
    for (const format of ["bif", "xmlbif", "xbn", "json"]) {
      const file = await station.text("GET", `/networks/first.${format}`);
      await station.call("PUT", "/networks/copy", file);
      assert.deepEqual(await outline("copy"), nodes, format);
    }
  });

  it("refuse a broken file by line and variable, and store nothing", async () => {
    const file = "variable a { type discrete [2] {x, y}; }\nprobability (a) { table 1; }";
    const { status, line, detail } = await station.refusal("PUT", "/networks/broken", file);
    assert.deepEqual([status, line], [422, 2]);
    assert.match(detail, /variable "a"/);
    assert.equal(await station.status("GET", "/networks/broken"), 404);
    const bomb = gzipSync(" ".repeat(17 << 20));
    assert.equal(await station.status("PUT", "/networks/broken", bomb), 413);
    const bulk = await station.refusal("PUT", "/networks/broken", { nodes: Array(4e5).fill({}) });
    assert.match(bulk.detail, /more than a network can/);
  });

  for (const arithmetic of ["float", "fixed"])
    it(`answer every kind of question in ${arithmetic} arithmetic`, async () => {
      const evidence = { air: "damp" };
      const answer = await ask({ evidence, arithmetic, mpe: true, map: ["leak"] });
      assertNear(answer.marginals.leak.yes, 0.9, 1e-6);
      assertNear(answer.log_evidence, Math.log(0.375), 1e-6);
      assert.deepEqual(answer.mpe.states, { leak: "yes", air: "damp" });
      assertNear(answer.map.log_probability, Math.log(0.3375), 1e-9);
      const { joint } = await ask({ arithmetic, joint: ["air", "leak"] });
      assertNear(joint.probabilities[1], 0.425, 1e-12);
    });

  it("take soft evidence by state or in order", async () => {
    for (const air of [{ mist: 2, damp: 1 }, [0, 2, 1, 0]])
      assertNear((await ask({ evidence: { air } })).marginals.leak.yes, 1.125 / 1.35, 1e-12);
  });

  it("refuse a wrong question by member", async () => {
    await ask({});
    for (const [question, member] of [
      [{ evidence: { air: "flood" } }, "evidence"],
      [{ evidence: { air: [0, 0, 0, 0] }, arithmetic: "fixed" }, "evidence"],
      [{ evidence: { sky: "blue" } }, "evidence"],
      [{ evidence: { air: "wet" } }, "evidence.air"],
      [{ evidence: { air: [1, 1] } }, "evidence.air"],
      [{ evidence: { air: { dry: -1 } } }, "evidence.air"],
      [{ evidence: { air: { wet: 1 } } }, "evidence.air"],
      [{ map: ["air", "air"] }, "map"],
      [{ joint: [1] }, "joint"],
    ]) {
      const refusal = await station.refusal("POST", "/networks/leak/query", question);
      assert.deepEqual([refusal.status, refusal.member], [422, member]);
    }
  });

  it("can be stored but not queried when too densely connected", async () => {
    await station.call("PUT", "/networks/dense", tangle(40));
    assert.match((await station.refusal("POST", "/networks/dense/query")).detail, /densely/);
  });

  it("answer or put off a flood of heavy questions, and uplink goes on", async () => {
    await station.call("PUT", "/networks/heavy", tangle(14));
    const flood = Array.from({ length: 40 }, () =>
      station.status("POST", "/networks/heavy/query", { map: ["c0", "c1"] }),
    );
    assert.equal((await station.push("s", "r", driving(0, 1))).accepted, 10);
    const statuses = await Promise.all(flood);
    assert.ok(statuses.includes(200) && statuses.every((status) => [200, 503].includes(status)));
  });
});

describe("cairn net", () => {
  const query = (...words) =>
    cairn(["net", "query", "-", ...words], { input: JSON.stringify(leak) });

  it("query takes repeated evidence and flags", async () => {
    const { stdout } = await query(
      ...["--evidence", "air=mist", "--mpe", "--evidence=leak=no", "--fixed"],
      ...["--map", "leak", "--joint", "leak,air"],
    );
    const answer = JSON.parse(stdout);
    assertNear(answer.log_evidence, Math.log(0.0375), 1e-6);
    assert.deepEqual(answer.mpe.states, { leak: "no", air: "mist" });
    assert.deepEqual(answer.map.states, { leak: "no" });
    assertNear(answer.joint.probabilities[5], 1, 1e-12);
  });

  it("query tells wrong usage from a wrong question", async () => {
    assert.equal((await query("--evidence", "air")).status, 2);
    const { status, stdout, stderr } = await query("--evidence", "air=wet");
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /no state "wet"; it has dry, mist/);
  });

  it("export-c names what it prints", async () => {
    const { status, stdout } = await cairn(["net", "export-c", examplePath, "--name", "health"]);
    assert.equal(status, 0);
    assert.match(stdout, /^#ifndef HEALTH_.*DRIVE_FAULT/ms);
  });
});
