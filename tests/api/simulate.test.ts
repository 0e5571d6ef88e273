// cairn simulate, and cairn demo, which runs a simulation of its own.
import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { bearer } from "../support/live.ts";
import { assertNear } from "../support/numbers.ts";
import { cairn, eventually, launch, scratchFolder, sourceRoot } from "../support/station.ts";

const sandTrap = join(sourceRoot, "fixtures/scenarios/sand-trap.json");

describe("cairn simulate", () => {
  const station = sharedStation();

  async function simulate(session, options) {
    const words = [
      "--session",
      session,
      "--url",
      station.url,
      "--start",
      "0",
      ...options.split(" "),
    ];
    const { status, stderr } = await cairn(["simulate", sandTrap, ...words]);
    assert.equal(status, 0, stderr);
    return station.text("GET", `/sessions/${session}/rovers/r1/telemetry.ndjson`);
  }

  it("gives the same records for the same seed, at any speed", async () => {
    const first = await simulate("a", "--duration 8 --seed 1 --speed 0");
    assert.ok(first === (await simulate("b", "--duration 8 --seed 1 --speed 17")));
    assert.ok(first !== (await simulate("c", "--duration 8 --seed 2 --speed 0")));
  });

  it("drives into the sand, where the station notices", async () => {
    await simulate("trap", "--duration 60 --speed 0");
    const alerts = (await station.alerts("trap")).filter(({ kind }) => kind === "entrapment");
    assert.equal(alerts.length, 1);
    const [{ t, cleared_t }] = alerts;
    assertNear(cleared_t - t, 15, 5);
    const [pose] = await station.rows(
      `/sessions/trap/rovers/r1/series/pose.ndjson?from=${t}&to=${t}`,
    );
    assertNear(Math.hypot(pose.x - 7.5, pose.y - 1.5), 0.5, 0.5);
  });

  it("names what is wrong with a scenario", async () => {
    const words = ["simulate", "-", "--session", "bad", "--url", station.url];
    const { status, stderr } = await cairn(words, { input: '{"wals": []}' });
    assert.equal(status, 1);
    assert.match(stderr, /"wals"/);
  });
});

it("cairn demo serves a moving fleet, and removes its scratch folder", async (context) => {
  const scratch = scratchFolder();
  const { child, output, ended } = launch(["demo", "--listen", "127.0.0.1:0"], { TMPDIR: scratch });
  context.after(() => {
    child.kill("SIGKILL");
    rmSync(scratch, { recursive: true, force: true });
  });
  const [, url, code, token] = await eventually(() =>
    /(http\S+)\/#signin=(\w+).*CAIRN_TOKEN=(\w+)\n/s.exec(output.stdout),
  );
  const signIn = await fetch(`${url}/api/v1/login`, {
    method: "POST",
    body: JSON.stringify({ token: code }),
  });
  assert.equal((await signIn.json()).role, "admin");
  await eventually(async () => {
    const { items } = await (
      await fetch(`${url}/api/v1/sessions/demo/rovers`, { headers: bearer(token) })
    ).json();
    const watched = items.some(({ state }) => state.network?.evidence.wheel_speed);
    return items.length > 1 && watched && items.every(({ summary }) => summary.records > 2);
  });
  assert.equal(readdirSync(scratch).length, 1);
  child.kill("SIGINT");
  assert.deepEqual([await ended, output.stderr, readdirSync(scratch)], [0, "", []]);
});
