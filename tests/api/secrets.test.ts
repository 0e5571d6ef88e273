// Tokens cannot be guessed quickly, and reach no log.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, fstatSync, openSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { bearer } from "../support/live.ts";
import { adminToken, eventually, program, restrict, scratchFolder } from "../support/station.ts";

const GUESSES_AT_ONCE = 20;

const signIn = (station, token) => station.status("POST", "/login", { token }, { token: null });
const present = (station, token) => station.status("GET", "/sessions", undefined, { token });

for (const [name, guess] of Object.entries({ "sign-ins": signIn, "bearer tokens": present }))
  it(`wrong ${name} are throttled, and lock nobody out`, async (context) => {
    const station = await ownStation(context);
    const { token } = await station.call("POST", "/tokens", { name: "desk", role: "viewer" });
    const began = Date.now();
    const statuses = await Promise.all(
      Array.from({ length: 80 }, (_, i) => guess(station, `x${i}`)),
    );
    const judged = statuses.filter((status) => status === 401).length;
    assert.ok(judged >= GUESSES_AT_ONCE && judged <= GUESSES_AT_ONCE + (Date.now() - began) / 1000);
    assert.deepEqual(new Set(statuses), new Set([401, 429]));

    assert.equal(await guess(station, token), 200);
    assert.equal(await signIn(station, station.signInLink.split("=")[1]), 200);
    // A short token could be guessed, so while guesses are refused, it is too.
    let tried = 0;
    await eventually(async () => {
      await guess(station, `y${tried++}`);
      return (await guess(station, adminToken)) === 429;
    });
    await eventually(async () => (await guess(station, adminToken)) === 200);
    assert.equal(station.running.output.stderr.match(/throttled/g).length, 1);
  });

it("a revoked token that is tried for ever counts as one guess", async (context) => {
  const station = await ownStation(context);
  for (let i = 0; i < 3 * GUESSES_AT_ONCE; i++) assert.equal(await present(station, "old"), 401);
  assert.equal(await present(station, adminToken), 200);
});

it("no token is printed, wherever a client puts it and whatever fails", async (context) => {
  const station = await ownStation(context);
  const { token } = await station.call("POST", "/tokens", { name: "desk", role: "admin" });
  await station.call("PUT", "/webhook", { url: `${station.url}/${token}`, secret: token });
  await station.status("POST", "/webhook/test");
  restrict(station, "fsize", 1);
  await signIn(station, token);
  await station.status("PUT", `/sessions/s?token=${token}`, { title: token }, { token });
  await station.status("GET", `/${token}`, undefined, { token: `${token}x` });
  restrict(station, "fsize", "unlimited");
  await eventually(() => station.running.output.stderr.includes("cannot write"));
  const { stdout, stderr } = station.running.output;
  for (const secret of [token, adminToken]) assert.ok(!(stdout + stderr).includes(secret));
});

/** A first start whose output goes to a file, which may stand in for systemd's journal. */
async function startLogged(context, asJournal) {
  const folder = scratchFolder();
  const log = openSync(join(folder, "log"), "w");
  const { dev, ino } = fstatSync(log, { bigint: true });
  const child = spawn(program, ["serve", "--listen", "127.0.0.1:0", "--data", folder], {
    stdio: ["ignore", log, log],
    env: {
      ...process.env,
      CAIRN_ADMIN_TOKEN: undefined,
      JOURNAL_STREAM: asJournal ? `${dev}:${ino}` : "0:0",
    },
  });
  closeSync(log);
  context.after(async () => {
    child.kill();
    await once(child, "close");
    rmSync(folder, { recursive: true });
  });
  const logged = () => readFileSync(join(folder, "log"), "utf8");
  await eventually(() => logged().includes("admin-token"));
  return { logged: logged(), file: join(folder, "admin-token") };
}

for (const asJournal of [false, true])
  it(`the first token stays out of ${asJournal ? "the journal" : "a log file"}`, async (context) => {
    const { logged, file } = await startLogged(context, asJournal);
    const token = readFileSync(file, "utf8").trim();
    const url = /http:[^,]+/.exec(logged)[0];
    assert.equal((await fetch(`${url}/api/v1/tokens`, { headers: bearer(token) })).status, 200);
    assert.equal(statSync(file).mode & 0o777, 0o600);
    assert.ok(!logged.includes(token));
    assert.equal(logged.includes("#signin="), !asJournal);
  });
