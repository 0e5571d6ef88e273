// docs/examples/rover.py, the very file that the manual walks through.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { describe, it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { eventually, sourceRoot } from "../support/station.ts";

const rover = "/sessions/s/rovers/r1";

function startRover(context, url, token) {
  const words = [join(sourceRoot, "docs/examples/rover.py"), `${url}/api/v1${rover}`];
  const env = { ...process.env, CAIRN_TOKEN: token, no_proxy: "*" };
  const child = spawn("python3", words, { env });
  context.after(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  return { child, output, ended: once(child, "close").then(([status]) => status) };
}

/** Stands in for a station. `answer` is given each request, and returns [status, body, headers]. */
async function fakeStation(context, answer) {
  const server = createServer(async (request, response) => {
    const [status, body = {}, headers = {}] = await answer(request.method, await json(request));
    response.writeHead(status, headers).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

describe("the example rover", { concurrency: true }, () => {
  it("reaches a goal and answers commands, losing nothing to a crash", async (context) => {
    const station = await ownStation(context);
    await station.call("PUT", "/sessions/s", {});
    await station.call("PUT", rover, { max_speed: 0.8 });
    const grant = { name: "r1", role: "rover", session: "s", rover: "r1" };
    const { token } = await station.call("POST", "/tokens", grant);
    const { child, output, ended } = startRover(context, station.url, token);
    const state = async () => (await station.call("GET", rover)).state;
    const ending = (command) =>
      eventually(async () => {
        const { history } = await station.call("GET", `${rover}/commands/${command.id}`);
        return /completed|failed/.test(history.at(-1).status) && history.at(-1);
      });

    await station.call("PUT", `${rover}/task`, { kind: "goto", x: 4, y: 2 });
    await eventually(async () => (await state()).pose?.x > 0.5);
    const pull = await station.call("POST", `${rover}/commands`, {
      kind: "extricate",
      target: "r2",
    });
    await eventually(() => output.stdout);
    await station.kill();
    await eventually(() => output.stderr.split("trying again").length > 4);
    const restartedAt = Date.now() / 1000;
    await station.start();

    assert.equal((await ending(pull)).status, "completed");
    const dance = await ending(await station.call("POST", `${rover}/commands`, { kind: "dance" }));
    assert.deepEqual([dance.status, dance.detail], ["failed", "this rover cannot dance"]);
    await eventually(async () => (await state()).task.status === "done");
    child.kill("SIGINT");
    assert.deepEqual([await ended, output.stdout], [0, "pulling out r2\n"]);

    const records = await station.rows(`${rover}/telemetry.ndjson`);
    assert.deepEqual(
      records.map(({ values }) => values.reading),
      records.map((_, i) => i + 1),
    );
    assert.equal(records.findLast(({ t }) => t < restartedAt).wheel.v, 0);
    assertNear(Math.hypot(records.at(-1).pose.x - 4, records.at(-1).pose.y - 2), 0, 0.5);
  });

  it("sends a batch again after Retry-After, and ends if it is refused", async (context) => {
    const batches = [];
    const url = await fakeStation(context, (_, batch) =>
      batches.push(batch) === 1 ? [429, {}, { "Retry-After": "2" }] : [401, { detail: "revoked" }],
    );
    const { output, ended } = startRover(context, url, "any");
    assert.equal(await ended, 1);
    assert.deepEqual(batches, [batches[0], batches[0]]);
    assert.match(output.stderr, /again in 2\.0 s.*revoked.*records were not sent/s);
  });

  it("stops when its advice expires, and leaves a cancelled command undone", async (context) => {
    const records = [];
    const answers = [];
    let advice;
    const url = await fakeStation(context, (method, body) => {
      if (method === "PATCH") return answers.push(body.status) && [409];
      const commands = advice ? [] : [{ id: "c1", kind: "extricate", target: "r2" }];
      records.push(...body);
      advice ??= { v: 0.5, w: 0, expires: records.at(-1).t + 2 };
      return [200, { state: { advice, commands } }];
    });
    const { output } = startRover(context, url, "any");
    const late = () => records.filter(({ t }) => t > advice.expires).slice(1);
    await eventually(() => late().length > 2);
    assert.ok(records.some(({ wheel }) => wheel.v === 0.5));
    assert.ok(late().every(({ wheel }) => wheel.v === 0));
    assert.deepEqual([answers, output.stdout], [["received"], ""]);
  });
});
