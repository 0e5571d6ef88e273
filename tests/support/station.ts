// Runs the built program for a test: a station on loopback, in a scratch folder.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const program = resolve(process.env.CAIRN ?? "build/cairn");
export const sourceRoot = resolve(process.env.CAIRN_SOURCE ?? ".");
export const adminToken = "test-admin-token";

export function scratchFolder() {
  return mkdtempSync(join(tmpdir(), "cairn-test-"));
}

export function ndjson(records) {
  return records.map((record) => JSON.stringify(record) + "\n").join("");
}

export function parseNdjson(text: string) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Polls until `probe` gives something truthy, and returns that. */
export async function eventually(probe, what = String(probe)) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(20)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** Starts `cairn`. `output` grows as it prints; `ended` gives its exit status. */
export function launch(words: string[], env = {}) {
  const child: ChildProcess = spawn(program, words, { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([status]) => status);
  return { child, output, ended };
}

/** Runs `cairn` to its end. */
export async function cairn(words: string[], { env = {}, input = undefined } = {}) {
  const { child, output, ended } = launch(words, { CAIRN_TOKEN: adminToken, ...env });
  child.stdin.on("error", () => undefined).end(input);
  return { status: await ended, ...output };
}

export class Station {
  readonly scratch = scratchFolder();
  readonly data = join(this.scratch, "data");
  url = "http://127.0.0.1:0";
  signInLink = "";
  /** More words for `cairn serve`. */
  flags: string[] = [];
  running;

  static async start(env = {}) {
    const station = new Station();
    await station.start(env);
    return station;
  }

  /** Starts, or starts again on the same port and data. */
  async start(env = {}) {
    const words = ["serve", "--listen", new URL(this.url).host, "--data", this.data];
    this.running = launch([...words, ...this.flags], { CAIRN_ADMIN_TOKEN: adminToken, ...env });
    this.signInLink = await eventually(() => {
      if (this.running.child.exitCode !== null) throw new Error(this.running.output.stderr);
      return /(http\S+#signin=\S+)\n/.exec(this.running.output.stdout)?.[1];
    }, "the station to start");
    this.url = new URL(this.signInLink).origin;
  }

  /** As in a crash. */
  async kill() {
    this.running.child.kill("SIGKILL");
    await this.running.ended;
  }

  /** Fails unless it stops cleanly, which under the sanitizers also means without a leak. */
  async stop() {
    this.running.child.kill("SIGTERM");
    const status = await this.running.ended;
    if (status !== 0) throw new Error(`exit status ${status}\n${this.running.output.stderr}`);
  }

  async close() {
    await this.stop().finally(() => rmSync(this.scratch, { recursive: true }));
  }

  /** `path` is under /api/v1. A body that is not text, bytes or a form goes as JSON. A null token is none. */
  request(method, path, body = undefined, { token = adminToken, headers = {} } = {}) {
    const raw =
      body === undefined ||
      typeof body === "string" ||
      body instanceof Uint8Array ||
      body instanceof FormData;
    return fetch(`${this.url}/api/v1${path}`, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: { ...(token && { Authorization: `Bearer ${token}` }), ...headers },
    });
  }

  /** The text of a request that must succeed. */
  async text(method, path, body = undefined) {
    const response = await this.request(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text;
  }

  /** The JSON of a request that must succeed. */
  async call(method, path, body = undefined) {
    const text = await this.text(method, path, body);
    return text ? JSON.parse(text) : null;
  }

  /** The lines of an NDJSON export. */
  async rows(path) {
    return parseNdjson(await this.text("GET", path));
  }

  /** The status of a request, whatever it is. */
  async status(method, path, body = undefined, options = {}) {
    const response = await this.request(method, path, body, options);
    await response.arrayBuffer();
    return response.status;
  }

  /** The problem document of a request that must fail. */
  async refusal(method, path, body = undefined, options = {}) {
    const response = await this.request(method, path, body, options);
    const text = await response.text();
    if (response.headers.get("Content-Type") !== "application/problem+json")
      throw new Error(`${method} ${path} was not refused: ${response.status} ${text}`);
    return JSON.parse(text);
  }

  /** A session's alerts, once its records are processed. */
  async alerts(session) {
    return (await this.call("GET", `/sessions/${session}/alerts?settled=true&limit=1000`)).items;
  }

  /** Every sample of /metrics, by its name and labels. */
  async metrics() {
    const lines = (await this.text("GET", "/../../metrics")).trim().split("\n");
    const samples = lines.filter((line) => !line.startsWith("#")).map((line) => line.split(" "));
    return Object.fromEntries(samples.map(([name, value]) => [name, Number(value)]));
  }

  /** Uplinks records, and gives the reply once they are processed. */
  push(session, rover, records) {
    const path = `/sessions/${session}/rovers/${rover}/telemetry?settled=true`;
    return this.call("POST", path, ndjson(records));
  }
}

/** Ten records a second, with the wheels at 0.25 m/s and the rover really doing `speed`. */
export function driving(from, seconds, speed = 0.25) {
  return Array.from({ length: seconds * 10 }, (_, i) => ({
    t: (from * 10 + i) / 10,
    wheel: { v: 0.25 },
    measured: { v: speed },
  }));
}

/** Changes a soft limit of a running station, such as "fsize" or "as", as `ulimit` would. */
export function restrict(station, resource: string, value: number | "unlimited") {
  execFileSync("prlimit", [`--pid=${station.running.child.pid}`, `--${resource}=${value}:`]);
}
