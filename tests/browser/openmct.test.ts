// The provider in the real Open MCT, which a small reverse proxy serves beside the station's API.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { type AddressInfo, connect, type Socket } from "node:net";
import { extname, join } from "node:path";
import { driving, eventually, sourceRoot } from "../support/station";
import { consoleTests, type Visit } from "./browser";

declare const openmct;

const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const EPOCH = 1_700_000_000;

function serveFile(path: string, token: string, response) {
  const folder = path.startsWith("/dist/") ? "node_modules/openmct" : "integrations/openmct";
  const file = join(sourceRoot, folder, path === "/" ? "index.html" : path);
  if (!existsSync(file)) return response.writeHead(404).end();
  const content = readFileSync(file);
  response.writeHead(200, { "Content-Type": MEDIA_TYPES[extname(file)] ?? "" });
  response.end(
    path === "/" ? String(content).replace("cairn()", `cairn({ token: "${token}" })`) : content,
  );
}

/** Passes /api on with its headers as they came, and serves Open MCT under /openmct. */
async function startProxy(station: URL, token: string) {
  const tunnels = new Set<Socket>();
  const server = createServer((asked, response) => {
    const { method, headers, url: path } = asked;
    if (!path.startsWith("/api/")) return serveFile(path.replace("/openmct", ""), token, response);
    const passed = request(station, { method, headers, path }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    asked.pipe(passed).on("error", () => response.destroy());
  });
  server.on("upgrade", ({ url, headers }, socket: Socket) => {
    const onward = connect(Number(station.port), station.hostname);
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    onward.write(`GET ${url} HTTP/1.1\r\n${lines.join("")}\r\n`);
    socket.pipe(onward).pipe(socket);
    tunnels.add(socket);
    onward.on("error", () => socket.destroy());
    socket.on("error", () => socket.destroy()).on("end", () => socket.destroy());
    socket.on("close", () => tunnels.delete(socket) && onward.destroy());
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, tunnels };
}

/** Opens Open MCT at the object with `key`. */
async function open(visit: Visit, key: string, token?: string) {
  token ??= (await visit.station.call("POST", "/tokens", { name: "mct", role: "viewer" })).token;
  const proxy = await startProxy(new URL(visit.station.url), token);
  visit.origin = proxy.origin;
  await visit.page.goto(`${proxy.origin}/openmct/#/browse/cairn:${key}`);
  await visit.page.locator(".l-browse-bar__object-name").waitFor();
  return proxy;
}

/** What Open MCT's own API gives for a request, as [milliseconds, value]. */
const requested = (visit: Visit, key: string, options) =>
  visit.page.evaluate(
    async ([key, options]) => {
      const data = await openmct.telemetry.request(await openmct.objects.get(key), options);
      return data.map(({ utc, value }) => [utc, value]);
    },
    [`cairn:station.yard.r1.${key}`, options],
  );

const childrenOf = (visit: Visit, key: string) =>
  visit.page.evaluate(async (key) => {
    const children = await openmct.composition.get(await openmct.objects.get(key)).load();
    return Object.fromEntries(children.map(({ name, identifier }) => [name, identifier.key]));
  }, `cairn:${key}`);

consoleTests("Open MCT", {
  async "a plot shows history, then live points, and fills a gap in the connection"(visit) {
    visit.allowFailedRequests();
    const now = Math.floor(Date.now() / 1000);
    const send = (...samples) =>
      visit.station.push(
        "yard",
        "r1",
        samples.map(([ago, volts]) => ({ t: now - ago, values: { volts } })),
      );
    await send([600, 26], [500, 20], [400, 23]);
    const { tunnels } = await open(visit, "station.yard.r1.values.volts");
    // The axis stretches to the points that are drawn.
    const ticks = visit.page.locator(".gl-plot-y-tick-label");
    const spans = (low, high) =>
      eventually(async () => {
        const marks = (await ticks.allInnerTexts()).map(Number);
        const margin = (high - low) / 4;
        const ends = [Math.min(...marks) - low, Math.max(...marks) - high];
        return ends.every((miss) => Math.abs(miss) < margin);
      }, `an axis from ${low} to ${high}`);
    await spans(20, 26);

    await send([300, 80], [200, 22]);
    await spans(20, 80);

    assert.equal(tunnels.size, 1);
    for (const tunnel of tunnels) tunnel.destroy();
    await send([100, -100], [50, 22]);
    await spans(-100, 80);

    await visit.page.evaluate(() => openmct.router.navigate("#/browse/mine"));
    await eventually(() => tunnels.size === 0);
  },

  async "the tree and the history are the station's"(visit) {
    const odd = 'a.b/"c", é:~1~';
    const records = [...driving(EPOCH, 100), ...driving(EPOCH + 100, 100, 0)].map((record, i) => ({
      ...record,
      values: { volts: i === 777 ? 99 : i % 7, ...(i === 3 && { [odd]: "text" }) },
    }));
    await visit.station.push("yard", "r1", records);
    await open(visit, "station");
    const names = async (key) => Object.keys(await childrenOf(visit, key));
    assert.deepEqual(await names("station"), ["yard"]);
    assert.deepEqual(await names("station.yard"), ["r1"]);
    assert.deepEqual(await names("station.yard.r1"), ["pose", "mobility", "values"]);

    const whole = { start: 0, end: 2e12 };
    const at = (seconds) => EPOCH * 1000 + seconds * 1000;
    for (const series of ["pose", "mobility"]) {
      const path = `/sessions/yard/rovers/r1/series/${series}.ndjson`;
      const rows = await visit.station.rows(`${path}?from=${EPOCH + 5}&to=${EPOCH + 5.2}`);
      for (const column of Object.keys(rows[0]).filter((name) => !/^(t|status)$/.test(name)))
        assert.deepEqual(
          await requested(visit, `${series}.${column}`, { start: at(5), end: at(5.2) }),
          [5, 5.1, 5.2].map((seconds, i) => [at(seconds), rows[i][column]]),
        );
    }

    for (const key of ["pose.x", "values.volts"]) {
      const data = await requested(visit, key, { ...whole, size: 100, strategy: "minmax" });
      assert(data.length > 50 && data.length < 110, `${data.length} points`);
      assert.deepEqual([data[0][0], data.at(-1)[0]], [at(0), at(199.9)]);
      assert(data.every(([utc], i) => i === 0 || utc > data[i - 1][0]));
      if (key === "values.volts") assert(data.some(([, value]) => value === 99));
    }

    const latest = { ...whole, size: 1, strategy: "latest" };
    assert.deepEqual(await requested(visit, "mobility.status", latest), [[at(199.9), 4]]);
    assert.deepEqual(await requested(visit, "pose.x", { ...latest, end: 1000 }), []);
    const values = await childrenOf(visit, "station.yard.r1.values");
    const oddKey = values[`r1 values.${odd}`].replace("station.yard.r1.", "");
    assert.deepEqual(await requested(visit, oddKey, latest), [[at(0.3), "text"]]);

    const times = async (order) =>
      (await requested(visit, "pose.x", { ...whole, size: 2, order })).map(([utc]) => utc);
    assert.deepEqual(await times("asc"), [at(0), at(0.1)]);
    assert.deepEqual(await times("desc"), [at(199.8), at(199.9)]);
  },

  async "a refused token is reported"(visit) {
    await open(visit, "station.yard.r1.pose", "wrong");
    await visit.page.getByText(/Cairn: the token is not known/).waitFor();
    // Open MCT logs each request that then fails.
    await visit.page.close();
    visit.complaints.length = 0;
  },
});
