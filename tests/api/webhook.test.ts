// The webhook, against receivers on loopback that fail, hang and recover.
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { describe, it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";
import { driving, eventually } from "../support/station.ts";

const answering =
  (status, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end();
const hanging = () => undefined;

/** Keeps every request, and treats it as `answer` says at the time. */
async function receiver(context, answer = answering(204)) {
  const self = { answer, requests: [], url: "" };
  const server = createServer(async (request, response) => {
    let body = "";
    for await (const text of request.setEncoding("utf8")) body += text;
    self.requests.push({ headers: request.headers, body, notice: JSON.parse(body) });
    self.answer(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  self.url = `http://127.0.0.1:${server.address()["port"]}/hook`;
  return self;
}

/** A station whose webhook is a new receiver. */
async function hooked(context, answer = undefined, settings = {}) {
  const station = await ownStation(context);
  const mock = await receiver(context, answer);
  await station.call("PUT", "/webhook", { url: mock.url, ...settings });
  return { station, mock };
}

function awaited(station, check) {
  return eventually(async () => {
    const webhook = await station.call("GET", "/webhook");
    assertFits({ $ref: "#/components/schemas/Webhook" }, webhook);
    return check(webhook) && webhook;
  }, String(check));
}

const drained = (station) => awaited(station, ({ pending }) => pending === 0);
const failed = (station, times = 1) =>
  awaited(station, ({ failure }) => failure?.attempts >= times);
const noticesOf = (mock) => mock.requests.map(({ notice }) => notice);

describe("the webhook", () => {
  it("gets each event of its severity, in order and signed", async (context) => {
    const secret = "sésame";
    const { station, mock } = await hooked(context, undefined, { secret, severity: "critical" });
    await station.push("s", "slipping", driving(0, 20, 0.1));
    await station.push("s", "r", driving(0, 10, 0));
    const [slip, raised] = await station.alerts("s");
    assert.equal(slip.kind, "slip");
    const { token } = await station.call("POST", "/tokens", { name: "<!all>", role: "operator" });
    await station.status(
      "POST",
      `/sessions/s/alerts/${raised.id}/acknowledge`,
      { comment: "a\nb" },
      { token },
    );
    await station.push("s", "r", driving(10, 20));
    assert.ok((await drained(station)).signed);
    const notices = noticesOf(mock);
    assert.deepEqual(
      notices.map(({ event, session, comment, text }) => [event, session, comment, text]),
      [
        ["raised", "s", "", "[critical] s/r: entrapment raised"],
        ["acknowledged", "s", "a\nb", "[critical] s/r: entrapment acknowledged by ?!all?"],
        ["ended", "s", "", "[critical] s/r: entrapment ended"],
      ],
    );
    assert.deepEqual(notices[0].alert, raised);
    assert.equal(new Set(notices.map(({ id }) => id)).size, 3);
    for (const { headers, body, notice } of mock.requests) {
      assertFits({ $ref: "#/components/schemas/WebhookNotice" }, notice);
      assert.equal(headers["content-type"], "application/json");
      assert.equal(
        headers["x-cairn-signature"],
        `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
      );
    }
  });

  it("is retried through failure, a crash, a hang and a restart", async (context) => {
    const { station, mock } = await hooked(context, answering(503));
    await station.push("s", "r", driving(0, 10, 0));
    const { failure } = await failed(station, 2);
    assert.equal(failure.detail, "the receiver answered 503");
    assertNear(failure.retry_at - failure.at, 2 ** (failure.attempts - 1), 1e-5);
    await station.kill();

    const refused = mock.requests.length;
    let waiting;
    mock.answer = (response) => (waiting = response);
    await station.start();
    await eventually(() => waiting);
    // All of this is done while the one attempt hangs.
    await station.push("s", "r", driving(10, 20));
    const [{ id }] = await station.alerts("s");
    await station.call("POST", `/sessions/s/alerts/${id}/shelve`, { seconds: 0.1 });
    await awaited(station, ({ pending }) => pending === 4);
    await station.call("DELETE", "/sessions/s");
    await station.stop();
    assert.equal(mock.requests.length, refused + 1);

    mock.answer = answering(200);
    await station.start();
    const recovered = await drained(station);
    assert.deepEqual([recovered.failure, recovered.delivered_at > failure.at], [null, true]);
    assert.equal(
      new Set(
        noticesOf(mock)
          .slice(0, refused + 2)
          .map(({ id }) => id),
      ).size,
      1,
    );
    assert.deepEqual(
      noticesOf(mock)
        .slice(refused + 1)
        .map(({ event, alert }) => [event, alert.state]),
      [
        ["raised", "active"],
        ["ended", "recovered"],
        ["shelved", "shelved"],
        ["unshelved", "recovered"],
      ],
    );
  });

  it("gives up an attempt that is never answered, and tries again", async (context) => {
    const { station, mock } = await hooked(context, hanging);
    await station.call("POST", "/webhook/test");
    assert.match((await failed(station)).failure.detail, /^no answer: Timeout/);
    mock.answer = answering(200);
    await drained(station);
  });

  it("turns to a new URL without waiting for the old", async (context) => {
    const { station, mock } = await hooked(context, hanging, { secret: "old" });
    const next = await receiver(context);
    assert.equal((await station.call("POST", "/webhook/test")).pending, 1);
    await eventually(() => mock.requests.length);
    const set = await station.call("PUT", "/webhook", { url: next.url });
    assert.deepEqual(
      [set.url, set.signed, set.severity, set.set_by],
      [next.url, false, "watch", "admin"],
    );
    await drained(station);
    assert.deepEqual(noticesOf(next), noticesOf(mock));
    const [{ headers, notice }] = next.requests;
    assertFits({ $ref: "#/components/schemas/WebhookNotice" }, notice);
    assert.deepEqual(
      [notice.text, headers["x-cairn-signature"]],
      ["Cairn webhook test by admin", undefined],
    );
    assert.doesNotMatch(station.running.output.stderr, /failed/);
  });

  it("follows no redirect, and forgets a failure when it is set again", async (context) => {
    const elsewhere = await receiver(context);
    const { station } = await hooked(context, answering(307, { Location: elsewhere.url }));
    await station.call("POST", "/webhook/test");
    assert.equal((await failed(station)).failure.detail, "the receiver answered 307");
    assert.deepEqual(elsewhere.requests, []);
    assert.equal((await station.call("PUT", "/webhook", { url: elsewhere.url })).failure, null);
    await drained(station);
  });

  it("takes a 2xx whose body never ends", async (context) => {
    const { station, mock } = await hooked(context, (response) => {
      const pour = () => response.write("x".repeat(1 << 20));
      response.on("drain", pour);
      pour();
    });
    await station.call("POST", "/webhook/test");
    await drained(station);
    assert.equal(mock.requests.length, 1);
  });

  it("uses credentials and the secret, and logs neither", async (context) => {
    const { station, mock } = await hooked(context, (response) => response.destroy());
    const url = mock.url.replace("//", "//desk:hunter2@");
    const set = await station.text("PUT", "/webhook", { url, secret: "sesame" });
    await station.call("POST", "/webhook/test");
    const shown = await failed(station);
    await eventually(() => station.running.output.stderr.includes("the webhook failed"));
    assert.equal(mock.requests[0].headers.authorization, `Basic ${btoa("desk:hunter2")}`);
    assert.doesNotMatch(set + JSON.stringify(shown), /sesame/);
    assert.doesNotMatch(JSON.stringify([station.running.output, shown.failure]), /hunter2|sesame/);
  });

  it("refuses a bad setting, and keeps the one that it has", async (context) => {
    const { station, mock } = await hooked(context);
    const { url } = mock;
    for (const wrong of [
      undefined,
      "",
      url.slice(7),
      url.replace("http", "ftp"),
      `${url}\r\nA: b`,
      url + "x".repeat(2000),
    ])
      assert.match((await station.refusal("PUT", "/webhook", { url: wrong })).detail, /^"url" /);
    assert.match(
      (await station.refusal("PUT", "/webhook", { url, severity: "high" })).detail,
      /^"severity" /,
    );
    assert.equal((await station.call("GET", "/webhook")).url, url);
  });

  it("queues nothing once it is removed", async (context) => {
    const { station, mock } = await hooked(context, answering(500));
    await station.call("POST", "/webhook/test");
    assert.equal(await station.status("DELETE", "/webhook"), 204);
    for (const [method, path] of [
      ["GET", ""],
      ["DELETE", ""],
      ["POST", "/test"],
    ])
      assert.equal(await station.status(method, `/webhook${path}`), 404);
    await station.push("s", "r", driving(0, 10, 0));
    assert.equal((await station.call("PUT", "/webhook", { url: mock.url })).pending, 0);
  });
});
