// openapi.json against the real routes, and every role against each of them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { driveAmong, scatteredLandmarks, sightedRover } from "../support/landmarks.ts";
import { bearer } from "../support/live.ts";
import { leak } from "../support/networks.ts";
import {
  assertDocumented,
  assertFits,
  document,
  misfits,
  operations,
  resolved,
} from "../support/openapi.ts";
import { uploaded } from "../support/uploads.ts";
import { formOf, priorImage, priorYaml } from "../support/prior.ts";
import { fullRecord, fullRover, fullSession } from "../support/samples.ts";
import { adminToken, driving, program } from "../support/station.ts";

const consoleRoutes = ["GET /", "GET /{file}.{extension}"];

const bodies = {
  putSession: fullSession,
  putRover: fullRover,
  putTask: { kind: "goto", x: 1, y: 2 },
  putNetwork: leak,
  putRoute: { session: "s", rover: "teacher", from: 0, to: 5 },
  queryNetwork: { evidence: { air: "damp" }, mpe: true, map: ["leak"], joint: ["leak", "air"] },
  uplink: fullRecord,
  putWebhook: { url: "" }, // Set below: the example names a host that is not ours.
  issueToken: { name: "k9", role: "rover", session: "s", rover: "r" },
  signIn: { token: adminToken },
};

const bodyOf = ({ operationId, requestBody }) =>
  bodies[operationId] ?? requestBody?.content["application/json"]?.example;

/** For operations that take a form: one that is right, and one that is well formed but wrong. */
const forms = {
  upload: { right: '{"t": 0}', wrong: null },
  putPrior: { right: formOf(priorYaml(), priorImage), wrong: formOf("unheard_of: 1", priorImage) },
};

const admitted = {
  none: ["nobody", "forged", "own", "sibling", "namesake", "viewer", "operator", "admin"],
  any: ["own", "sibling", "namesake", "viewer", "operator", "admin"],
  viewer: ["viewer", "operator", "admin"],
  operator: ["operator", "admin"],
  admin: ["admin"],
};

/** The operation's path with each choice of its enumerated parameters. */
function pathsOf(operation, values) {
  return operation.parameters
    .filter((parameter) => parameter.in === "path")
    .reduce(
      (paths, { name, schema }) =>
        paths.flatMap((path) =>
          (schema.enum ?? schema.examples ?? [values[name]]).map((value) =>
            path.replace(`{${name}}`, value),
          ),
        ),
      [operation.template],
    );
}

function requiredQuery({ parameters }) {
  const required = parameters.filter((parameter) => parameter.in === "query" && parameter.required);
  return required.map(({ name, example }) => `&${name}=${example}`).join("");
}

/** The name and default of each top-level member that has one. */
function membersWithDefaults(name) {
  const { properties } = document.components.schemas[name];
  return Object.keys(properties)
    .filter((member) => "default" in properties[member])
    .map((member) => [member, properties[member].default]);
}

describe("the OpenAPI document", () => {
  const station = sharedStation();

  const receiver = createServer((_, response) => response.end());
  before(async () => {
    await once(receiver.listen(0, "127.0.0.1"), "listening");
    bodies.putWebhook.url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
  });
  after(() => receiver.close());

  const issue = (role, rest = {}) => station.call("POST", "/tokens", { name: role, role, ...rest });

  function send(operation, path, token, given = undefined) {
    const { operationId } = operation;
    const body = given ?? forms[operationId]?.right ?? JSON.stringify(bodyOf(operation));
    const headers = token ? bearer(token) : {};
    return fetch(station.url + path, { method: operation.method, headers, body });
  }

  async function mark() {
    const path = "/sessions/s/rovers/r/marks";
    await station.push("s", "r", driving(200, 10));
    for (const { id } of (await station.call("GET", path)).items)
      await station.call("DELETE", `${path}/${id}`);
    return station.call("POST", path, { label: "driving", from: 200, to: 210 });
  }

  async function strand() {
    await station.call("PUT", "/sessions/s/rovers/helper", { silent_after: 0 });
    await station.push("s", "helper", [{ t: 0, pose: { x: 100, y: 0 } }]);
    await station.push("s", "stuck", [{ t: 0, pose: { x: 104, y: 0 } }, ...driving(1, 10, 0)]);
    await station.call("POST", "/sessions/s/commands", { kind: "resume" });
    const { items } = await station.call("GET", "/sessions/s/rescues?settled=true");
    return items.find(({ rover }) => rover === "stuck");
  }

  /** By a word in a path: what makes the thing that it names. */
  const makers = {
    tokens: () => issue("viewer"),
    alerts: async () => (await station.alerts("s"))[0],
    commands: () => station.call("POST", "/sessions/s/rovers/r/commands", { kind: "beep" }),
    hazards: () => station.call("POST", "/sessions/s/hazards", { x: -50, y: 0 }),
    webhook: () => station.call("PUT", "/webhook", bodies.putWebhook),
    rescues: strand,
    copies: () => station.status("DELETE", "/sessions/finer"),
    uploads: () => uploaded(station, '{"t": 0}'),
    marks: mark,
    calibration: mark,
  };

  /** Makes all that an operation's path names, and gives the names. */
  async function furnish(operation) {
    await station.push("s", "r", [...driving(0, 10, 0), fullRecord]);
    await station.push("s", "r", [{ t: 11, pose: { x: 0, y: 0, theta: 0 }, fields: { n: 4 } }]);
    await station.call("PUT", "/networks/n", leak);
    if (operation.template.endsWith("/prior"))
      await station.call("PUT", "/sessions/s/prior", forms.putPrior.right);
    if (/\/(route|tracking)/.test(operation.template)) {
      await station.call("PUT", "/sessions/s/rovers/teacher", sightedRover);
      await station.push("s", "teacher", driveAmong(scatteredLandmarks(), { seconds: 5 }).records);
      await station.call("PUT", "/routes/n", bodies.putRoute);
      await station.call("PUT", "/sessions/s/rovers/r/task", { kind: "repeat", route: "n" });
    }
    const kind = Object.keys(makers).find((word) => operation.template.includes(word));
    return { session: "s", rover: "r", name: "n", id: (await makers[kind]?.())?.id };
  }

  async function callers() {
    const tokens = { nobody: null, forged: "cairn_0123" };
    const rovers = { own: ["s", "r"], sibling: ["s", "q"], namesake: ["z", "r"] };
    for (const [name, [session, rover]] of Object.entries(rovers))
      tokens[name] = (await issue("rover", { session, rover })).token;
    for (const role of ["viewer", "operator", "admin"]) tokens[role] = (await issue(role)).token;
    return tokens;
  }

  it("has the routes of the table, and no others", () => {
    const table = execFileSync(join(dirname(program), "tests/api/list_routes"), {
      encoding: "utf8",
    });
    const documented = operations.map(({ method, template }) => `${method} ${template}`);
    assert.deepEqual(table.trim().split("\n").sort(), [...documented, ...consoleRoutes].sort());
  });

  it("is the one that the station serves", async () => {
    assert.deepEqual(await station.call("GET", "/openapi.json"), document);
  });

  it("has no dangling reference or undeclared path parameter", () => {
    JSON.stringify(document, (_, node) => (node?.$ref && resolved(node), node));
    for (const { template, parameters } of operations) {
      const declared = parameters.filter((p) => p.in === "path").map((p) => `{${p.name}}`);
      assert.deepEqual(declared, template.match(/{\w+}/g) ?? [], template);
    }
  });

  it("is checked by something that notices misfits", () => {
    const schema = { $ref: "#/components/schemas/Record" };
    for (const wrong of [
      {},
      { t: 0, extra: 1 },
      { t: 0, wheel: { v: "1" } },
      { t: 0, ranges: { a: "far" } },
    ])
      assert.notDeepEqual(misfits(schema, wrong), []);
  });

  it("gives the defaults that the station applies", async () => {
    for (const [name, path] of [
      ["Session", "/sessions/bare"],
      ["Rover", "/sessions/bare/rovers/r"],
    ]) {
      const shown = await station.call("PUT", path, {});
      assertFits(document.components.schemas[name], shown);
      for (const [member, value] of membersWithDefaults(name))
        assert.equal(shown[member], value, member);
    }
  });

  for (const operation of operations) {
    const { operationId, requestBody } = operation;
    const allowed = [...admitted[operation["x-role"]], operation["x-own-rover"] && "own"];
    const successes = operationId === "watch" ? [426] : [200, 201, 202, 204];

    it(`${operationId} answers each role as documented`, async () => {
      let values = await furnish(operation);
      if (requestBody && !forms[operationId])
        assertFits(requestBody.content["application/json"].schema, bodyOf(operation));
      for (const [caller, token] of Object.entries(await callers())) {
        const refusal = admitted.any.includes(caller) ? 403 : 401;
        for (const path of pathsOf(operation, values)) {
          const response = await send(
            operation,
            `${path}?settled=true${requiredQuery(operation)}`,
            token,
          );
          const expected = allowed.includes(caller) ? successes : [refusal];
          assert.ok(
            expected.includes(response.status),
            `${caller} got ${response.status} at ${path}`,
          );
          await assertDocumented(operation, response);
          if (
            [202, 204].includes(response.status) ||
            (response.ok && ["addMark", "copySession"].includes(operationId))
          )
            values = await furnish(operation);
        }
      }
    });

    // An upload takes anything, and says later what it made of it.
    if (operationId !== "upload" && (operation.parameters.length > 0 || requestBody))
      it(`${operationId} refuses bad requests as documented`, async () => {
        const values = await furnish(operation);
        const [path] = pathsOf(operation, values);
        const expect = async (status, ...request: [string, string, (string | FormData)?]) => {
          const response = await send(operation, ...request);
          assert.equal(response.status, status, request[0]);
          await assertDocumented(operation, response);
        };
        for (const { name } of operation.parameters.filter((p) => p.in === "query"))
          await expect(422, `${path}?${name}=nonsense`, adminToken);
        if (requestBody) await expect(400, path, adminToken, "{ not JSON }");
        const wrong = forms[operationId]?.wrong ?? '{"t": 0, "unheard_of": 1}';
        if (requestBody) await expect(422, path, adminToken, wrong);
        if (!operation.template.includes("{")) return;
        await expect(
          422,
          pathsOf(operation, { ...values, session: "a:b", name: "a:b", id: "a:b" })[0],
          adminToken,
        );
        if (operation.method !== "PUT" && operationId !== "uplink")
          await expect(
            404,
            pathsOf(operation, { ...values, session: "absent", name: "absent", id: 99999 })[0] +
              `?${requiredQuery(operation)}`,
            adminToken,
          );
      });
  }
});
