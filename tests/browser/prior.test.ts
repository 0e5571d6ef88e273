import assert from "node:assert/strict";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";

const IMAGE = "<b>plan.pgm";
const YAML = `image: "${IMAGE}"
resolution: 0.1
origin: [-2, -1, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
`;

/** 40 by 30 cells: a wall along the top five rows, and free ground below. */
const PLAN = Buffer.concat([
  Buffer.from("P5 40 30 255\n"),
  Buffer.alloc(200, 0),
  Buffer.alloc(1000, 254),
]);

async function openPanel(visit: Visit, token?: string) {
  await visit.open("yard", token);
  return visit.manage("Prior map");
}

async function upload(visit: Visit, yaml: string) {
  const choose = (label, name, buffer) =>
    visit.page
      .getByLabel(label, { exact: true })
      .setInputFiles({ name, buffer, mimeType: "application/octet-stream" });
  await choose("YAML", "plan.yaml", Buffer.from(yaml));
  await choose("Image", IMAGE, PLAN);
  await visit.button("Upload").click();
}

consoleTests("the prior map", {
  async "an operator uploads one, sees it on the map, and removes it"(visit) {
    visit.allowFailedRequests();
    await visit.station.push("yard", "r1", [{ t: 0, pose: { x: 0, y: 0, theta: 0 } }]);
    const panel = await openPanel(visit);
    await shows(panel, /None/);
    const canvas = visit.region("Map").locator("canvas");
    const hasFloor = async () => (await visit.painted(canvas, "map-free")).count > 5000;

    await upload(visit, YAML.replace("resolution: 0.1\n", ""));
    await shows(panel.getByRole("alert"), /resolution/i);

    await upload(visit, YAML);
    await shows(
      panel,
      /<b>plan\.pgm.*40 × 30 cells of 10 cm.*x −2\.00 m.*200 occupied, 1,000 free/s,
    );
    assert.equal(await panel.getByRole("alert").count(), 0);
    await eventually(hasFloor);

    await visit.button("Remove").click();
    await shows(panel, /None/);
    await eventually(async () => !(await hasFloor()));
    assert.equal(await visit.station.status("GET", "/sessions/yard/prior"), 404);
  },

  async "a viewer sees its summary, with no controls"(visit) {
    visit.allowFailedRequests();
    await visit.station.call("PUT", "/sessions/yard", {});
    const panel = await openPanel(visit);
    await upload(visit, YAML);
    await shows(panel, /200 occupied/);

    const { token } = await visit.station.call("POST", "/tokens", {
      name: "guest",
      role: "viewer",
    });
    await visit.page.goto("about:blank");
    await shows(await openPanel(visit, token), /200 occupied.*Set by\s+admin/s);
    assert.equal(await panel.locator("button, input").count(), 0);
  },
});
