import assert from "node:assert/strict";
import { assertNear } from "../support/numbers";
import { driving } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";

const ROVER = "/sessions/yard/rovers/r1";
const NOON = Date.UTC(2024, 4, 6, 12) / 1000;

/** Stuck from 30 to 50 s, but creeping too fast for the default detector to say so. */
async function prepareLog({ station }: Visit) {
  await station.call("PUT", ROVER, { silent_after: 0 });
  const log = [...driving(NOON, 30), ...driving(NOON + 30, 20, 0.075), ...driving(NOON + 50, 50)];
  await station.push("yard", "r1", log);
}

async function markTyped(visit: Visit, label: string, from: number, to: number) {
  await visit.page.getByLabel("From, s").fill(String(from));
  await visit.page.getByLabel("To, s").fill(String(to));
  await visit.button(label).click();
}

consoleTests("calibration", {
  async "stretches are marked, and the fit is previewed before it is applied"(visit) {
    const { page, station } = visit;
    await prepareLog(visit);
    await visit.open("yard");
    await visit.button("Calibration").click();
    const panel = visit.region("Calibration");
    const marks = panel.getByRole("list", { name: "Marks" });
    visit.allowFailedRequests();
    await visit.button("Preview the fit").click();
    await shows(panel.getByRole("alert"), /mark .* as "driving"/i);

    const { x, y, width } = await panel.locator(".u-over").boundingBox();
    await page.mouse.move(x + 0.02 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 0.28 * width, y + 20);
    await page.mouse.up();
    await visit.button("Driving").click();
    await shows(marks, /Driving/);
    const [dragged] = (await station.call("GET", `${ROVER}/marks`)).items;
    assertNear(dragged.from - NOON, 2, 0.5);
    assertNear(dragged.to - NOON, 28, 0.5);

    await markTyped(visit, "Stuck", 20, 50);
    await shows(panel, /overlaps/);
    await markTyped(visit, "Stuck", 30, 50);
    await shows(marks, /Stuck\s+30\.0 to 50\.0 s\s+admin/);
    await visit.button("Preview the fit").click();
    await shows(panel, /Present\s+0\s+1\s+0.*Proposed\s+1\s+0\s+0.*Hit, 3\d\.\d to 5\d\.\d s/s);
    assert.equal((await station.call("GET", ROVER)).mobility, undefined);

    await visit.button("Apply to r1").click();
    await shows(visit.region("Alerts"), /Entrapment · r1/);
    await shows(panel, /Applied/);
    await visit.button("Delete the mark of 30.0 to 50.0 s").click();
    await panel.getByRole("table").waitFor({ state: "detached" });
    assert.deepEqual((await station.call("GET", `${ROVER}/marks`)).items, [dragged]);
  },

  async "a viewer sees the marks and the fit, and can change neither"(visit) {
    await prepareLog(visit);
    const mark = { label: "driving", from: NOON, to: NOON + 30 };
    await visit.station.call("POST", `${ROVER}/marks`, mark);
    await visit.openAsViewer("yard");
    await visit.button("Calibration").click();
    const panel = visit.region("Calibration");
    await shows(panel, /Driving\s+0\.0 to 30\.0 s/);
    await visit.button("Preview the fit").click();
    await shows(panel, /Proposed/);
    const controls = panel.getByRole("button", { name: /Apply|Delete|Stuck/ });
    assert.equal(await controls.or(panel.locator("input")).count(), 0);
  },
});
