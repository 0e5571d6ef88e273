import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cairn, eventually, sourceRoot } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { roundRoom } from "./scenes";

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const legendOf = (visit: Visit) => visit.page.getByRole("list", { name: "Legend" });

/** Waits until the colour spans more of the map than a rover and its label do. */
const paints = (visit: Visit, colour: string) =>
  eventually(async () => {
    const { left, right } = await visit.painted(canvasOf(visit), colour);
    return right - left > 250;
  }, colour);

/** Drives the demo's survey until its first loop has closed. */
async function surveyHall(visit: Visit) {
  const scenario = join(sourceRoot, "fixtures/scenarios/magnetic.json");
  const words = `--session hall --url ${visit.station.url} --start 0 --duration 110 --speed 0`;
  const { status, stderr } = await cairn(["simulate", scenario, ...words.split(" ")]);
  assert.equal(status, 0, stderr);
  await visit.station.call("GET", "/sessions/hall/rovers/tesla?settled=true");
}

/** Sends a sample every half metre of 10 m eastwards, with exact fixes. */
async function sampleLine(visit: Visit, fieldsAt: (x: number) => object, from = 0) {
  const records = Array.from({ length: 20 }, (_, i) => {
    const x = from + i / 2;
    return { t: x, pose: { x, y: 0, theta: 0 }, wheel: { v: 1, w: 0 }, fields: fieldsAt(x) };
  });
  await visit.station.push("lab", "r1", records);
}

const twoFields = (x) => ({ damp: 0.5 + Math.sin(x) / 10, warmth: 300 + 20 * Math.cos(x) });

async function colourBar(visit: Visit, title: string) {
  const bar = legendOf(visit).getByRole("listitem").filter({ hasText: title });
  return (await bar.innerText()).match(/[\d.]+/g).map(Number);
}

consoleTests("fields", {
  async "a survey opens on its field, under three tracks"(visit) {
    await surveyHall(visit);
    await visit.open("hall");
    await shows(legendOf(visit), /Odometry\s+Filtered\s+Smoothed\s+95% region\s+magnetic/);
    for (const colour of ["map-odometry", "accent", "text"]) await paints(visit, colour);

    const bounds = async (map) => {
      const { values } = await visit.station.call("GET", `/sessions/hall/maps/${map}.json`);
      const known = values.filter((value) => value !== null);
      return [Math.min(...known), Math.max(...known)];
    };
    const [least, greatest] = await bounds("field-magnetic");
    const [low, high] = await colourBar(visit, "magnetic");
    assert(low <= least && high >= greatest && high - low < 1.3 * (greatest - least));

    await visit.button("Field uncertainty").click();
    const deviation = Math.sqrt((await bounds("field-magnetic-variance"))[1]);
    const [zero, top] = await colourBar(visit, "σ of magnetic");
    assert(zero === 0 && top >= deviation && top < 1.2 * deviation);

    await visit.button("Occupancy").click();
    await eventually(async () => !(await visit.painted(canvasOf(visit), "map-odometry")).count);
    await visit.page.reload();
    await visit.page.getByRole("button", { name: "Occupancy", pressed: true }).waitFor();
  },

  async "the panel ranks the candidates, and follows new samples"(visit) {
    await sampleLine(visit, twoFields);
    await visit.open("lab");
    const panel = visit.region("Field");
    const path = "/sessions/lab/fields/damp?settled=true";
    const before = await visit.station.call("GET", path);
    await shows(panel, new RegExp(`\\b${before.samples}\\s+samples`));

    await sampleLine(visit, twoFields, 10);
    const { samples, candidates } = await visit.station.call("GET", path);
    assert(samples > before.samples);
    await shows(panel, new RegExp(`\\b${samples}\\s+samples`));
    const [best] = candidates.sort((a, b) => b.probability - a.probability);
    const rows = panel.locator("tbody tr");
    const [length, percent] = [
      Number(best.length.toPrecision(3)),
      Math.round(best.probability * 100),
    ];
    await shows(rows.first(), new RegExp(`^${length} m.*\\s${percent}%`, "s"));
    await shows(rows.last(), new RegExp(`^${candidates.length - 4} others`));

    const history = await visit.station.rows("/sessions/lab/fields/damp/history.ndjson");
    const line = await rows.first().locator("polyline").getAttribute("points");
    assert.equal(line.split(" ").length, history.length);
  },

  async "the chosen field is the one that is mapped, exported and surveyed"(visit) {
    const { page } = visit;
    await sampleLine(visit, twoFields);
    await visit.open("lab");
    assert((await colourBar(visit, "damp"))[1] < 1);
    await page.getByLabel("Field on show").selectOption("warmth");
    assert((await colourBar(visit, "warmth"))[1] > 300);

    await visit.manage("Export");
    const exported = async (name) => {
      const link = page.getByRole("link", { name, exact: true });
      const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
      return readFileSync(await download.path(), "utf8");
    };
    assert(JSON.parse(await exported("Mean as JSON")).values.some((value) => value > 300));
    assert(JSON.parse(await exported("Variance as JSON")).width > 0);
    assert.match(await exported("Posterior as CSV"), /^t,samples,p0,/);
    assert.match(await exported("Odometry as CSV"), /^t,x,y,/);
    assert.match(await exported("Trajectory as CSV"), /^t,.*sigma_major/);

    await visit.button("Close Export").click();
    await page.route("**/task", (route) => route.fulfill({ json: {} }));
    const [order] = await Promise.all([
      page.waitForRequest("**/task"),
      visit.button("Survey").click(),
    ]);
    assert.deepEqual(order.postDataJSON(), { kind: "survey", field: "warmth" });
  },

  async "a viewer sees the field, and cannot order a survey"(visit) {
    await sampleLine(visit, twoFields);
    const guest = await visit.station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await visit.open("lab", guest.token);
    await shows(visit.region("Field"), /others/);
    assert.equal(await visit.button("Survey").count(), 0);
  },

  async "a session without fields offers none, whatever the address asks for"(visit) {
    await visit.station.push("room", "r1", roundRoom({ x: 0, y: 0, radius: 3 }));
    await visit.open("room&layer=field&field=damp");
    await paints(visit, "map-free");
    for (const absent of [visit.region("Field"), visit.button("Field"), visit.button("Survey")])
      assert.equal(await absent.count(), 0);
  },
});
