// Tokens, cookies and the sign-in link. Each role meets each route in openapi.test.ts.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { bearer, watch } from "../support/live.ts";
import { adminToken, eventually } from "../support/station.ts";

const foreign = "http://elsewhere.invalid";

function contentsOf(path) {
  return statSync(path).isDirectory()
    ? Buffer.concat(readdirSync(path).map((name) => contentsOf(join(path, name))))
    : readFileSync(path);
}

describe("access", () => {
  const station = sharedStation();
  const issue = (role, rest = {}) =>
    station.call("POST", "/tokens", { name: `a ${role}`, role, ...rest });
  const linkCode = () => station.signInLink.split("=")[1];
  const login = (token, headers = {}) =>
    station.request("POST", "/login", { token }, { token: null, headers });
  const cookieFor = async (token) => (await login(token)).headers.get("Set-Cookie").split(";")[0];
  const byCookie = (method, path, Cookie, headers = {}) =>
    station.status(method, path, undefined, { token: null, headers: { Cookie, ...headers } });

  it("asks for a bearer token", async () => {
    for (const headers of [
      {},
      { Authorization: `Basic ${adminToken}` },
      bearer(""),
      bearer(`${adminToken}x`),
    ]) {
      const response = await station.request("GET", "/sessions", undefined, {
        token: null,
        headers,
      });
      assert.deepEqual(
        [response.status, response.headers.get("WWW-Authenticate")],
        [401, "Bearer"],
      );
    }
  });

  it("shows a secret only when it is issued", async () => {
    const { token, ...listed } = await issue("operator");
    assert.deepEqual((await station.call("GET", "/tokens")).items.at(-1), listed);
    const caller = await station.request("GET", "/login", undefined, { token });
    assert.deepEqual(await caller.json(), { name: "a operator", role: "operator" });
  });

  it("binds rover tokens, and only those, to a rover", async () => {
    const faults: [object, string][] = [
      [{ role: "rover", session: "s" }, "rover"],
      [{ role: "rover", rover: "r" }, "session"],
      [{ role: "viewer", session: "s" }, "session"],
      [{ role: "root" }, "role"],
      [{ role: "viewer", name: "" }, "name"],
    ];
    for (const [grant, member] of faults)
      assert.equal(
        (await station.refusal("POST", "/tokens", { name: "n", ...grant })).member,
        member,
      );
  });

  it("lets a rover's token create its rover, but not sign in", async () => {
    const { token } = await issue("rover", { session: "new", rover: "r" });
    assert.equal(
      await station.status("POST", "/sessions/new/rovers/r/telemetry", { t: 0 }, { token }),
      200,
    );
    assert.equal((await login(token)).status, 403);
  });

  it("ends a revoked token's cookies and live sockets", async () => {
    await station.call("PUT", "/sessions/s", {});
    const { id, token } = await issue("viewer");
    const Cookie = await cookieFor(token);
    const clients = [
      await watch(station, "s", bearer(token)),
      await watch(station, "s", { Cookie, Origin: station.url }),
    ];
    await station.call("DELETE", `/tokens/${id}`);
    assert.equal(await station.status("GET", "/sessions", undefined, { token }), 401);
    assert.equal(await byCookie("GET", "/sessions", Cookie), 401);
    for (const client of clients) {
      assert.equal((await client.next("end")).status, 401);
      assert.equal(await client.closed, 1000);
    }
  });

  it("refuses a request whose token is revoked while its body is on the way", async () => {
    const { id, token } = await issue("admin");
    const headers = { ...bearer(token), Expect: "100-continue" };
    const slow = request(`${station.url}/api/v1/tokens`, { method: "POST", headers, agent: false });
    await once(slow, "continue");
    await station.call("DELETE", `/tokens/${id}`);
    const [response] = await once(slow.end('{"name": "heir", "role": "admin"}'), "response");
    assert.equal(response.resume().statusCode, 401);
  });

  it("keeps the cookie from scripts and other sites, and off plain HTTP behind TLS", async () => {
    const plain = (await login(adminToken)).headers.get("Set-Cookie");
    assert.match(plain, /; HttpOnly; SameSite=Strict$/);
    assert.ok(!plain.includes(adminToken));
    const proxied = await login(adminToken, { Origin: station.url.replace("http", "https") });
    assert.match(proxied.headers.get("Set-Cookie"), /; Secure$/);
  });

  it("takes a cookie only from the console's origin", async () => {
    const Cookie = await cookieFor(adminToken);
    assert.equal(await byCookie("PUT", "/sessions/o", Cookie, { Origin: station.url }), 201);
    assert.equal(await byCookie("GET", "/sessions/o", Cookie), 200);
    for (const headers of [
      {},
      { Origin: foreign },
      { Origin: "null" },
      { Origin: `${station.url}0` },
    ]) {
      assert.equal(await byCookie("DELETE", "/sessions/o", Cookie, headers), 403);
      await assert.rejects(watch(station, "o", { Cookie, ...headers }), /403/);
    }
    assert.equal(await byCookie("GET", "/sessions/o", Cookie, { Origin: foreign }), 403);
    assert.equal((await login(adminToken, { Origin: foreign })).status, 403);
    assert.equal(
      await station.status("GET", "/sessions/o", undefined, { headers: { Origin: foreign } }),
      200,
    );
  });

  it("gives a cookie its token's role, until it signs out", async () => {
    const Cookie = await cookieFor((await issue("viewer")).token);
    assert.equal(await byCookie("PUT", "/sessions/s", Cookie, { Origin: station.url }), 403);
    assert.equal(await byCookie("DELETE", "/login", Cookie, { Origin: station.url }), 204);
    assert.equal(await byCookie("GET", "/login", Cookie), 401);
  });

  it("signs in by the link as admin; the cookie outlives a restart, and the link does not", async () => {
    const code = linkCode();
    assert.equal(await station.status("GET", "/sessions", undefined, { token: code }), 401);
    const Cookie = await cookieFor(code);
    await station.stop();
    await station.start();
    assert.equal(await byCookie("GET", "/tokens", Cookie), 200);
    assert.equal((await login(code)).status, 401);
  });

  it("keeps no secret on disk", async () => {
    const { token } = await issue("viewer", { name: "findable" });
    const cookies = [
      await cookieFor(token),
      await cookieFor(adminToken),
      await cookieFor(linkCode()),
    ];
    const disk = contentsOf(station.data);
    assert.ok(disk.includes("findable"));
    for (const secret of [token, adminToken, linkCode(), ...cookies.map((c) => c.split("=")[1])])
      assert.ok(!disk.includes(secret), secret);
  });

  it("shows the first admin token once", async (context) => {
    const unset = { CAIRN_ADMIN_TOKEN: undefined };
    const fresh = await ownStation(context, unset);
    const token = await eventually(() => /once: (\S+)\n/.exec(fresh.running.output.stdout)?.[1]);
    await fresh.stop();
    await fresh.start(unset);
    assert.equal(await fresh.status("GET", "/tokens", undefined, { token }), 200);
    assert.equal(await fresh.status("GET", "/tokens"), 401);
    assert.doesNotMatch(fresh.running.output.stdout, /token/);
  });
});
