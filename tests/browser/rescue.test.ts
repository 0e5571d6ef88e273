import assert from "node:assert/strict";
import { assertNear } from "../support/numbers";
import { fleetOf } from "../support/rescue";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";

const PATIENT = { silent_after: 3600 };

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const legendOf = (visit: Visit) => visit.page.getByRole("list", { name: "Legend" });
const cardOf = (visit: Visit) => visit.region("Rescue of a");
const stepIs = (visit: Visit, step: RegExp) =>
  shows(cardOf(visit).locator("[aria-current=step]"), step);

/** Waits until a rover's colour reaches well beyond the rover, or until it does not. */
const pathIsDrawn = (visit: Visit, colour: string, drawn: boolean) =>
  eventually(
    async () => {
      const { left, right } = await visit.painted(canvasOf(visit), colour);
      return right - left > 45 === drawn;
    },
    `${colour} to have ${drawn ? "a" : "no"} path`,
  );

/** `a` is stuck. `b`, in rover-1's colour, is nearer than `c`; and `d` has been stopped. */
async function stuckFleet({ station }: Visit, description = {}) {
  const places = {
    a: [0, 0, PATIENT],
    b: [-5, 0, PATIENT],
    c: [9, 4, PATIENT],
    d: [3, -6, PATIENT],
  };
  const fleet = await fleetOf(station, "yard", places, { rescue: "confirm", ...description });
  await station.call("POST", `${fleet.rovers.d.path}/commands`, { kind: "stop" });
  await fleet.send("a", 0, 1.9);
  await fleet.sink("a");
  return fleet;
}

consoleTests("rescue", {
  async "an operator picks a rescuer and follows it to the end"(visit) {
    const fleet = await stuckFleet(visit);
    await visit.open("yard");
    const card = cardOf(visit);
    await shows(card, /Needs approval.*b\s+3\.\d m.*cost.*c\s+\d+\.\d m.*d\s+It has been stopped/s);
    await shows(visit.region("Task"), /Suspended\s+Held so that/);
    await pathIsDrawn(visit, "rover-1", true);
    await card.getByRole("button", { name: /^c / }).click();
    await pathIsDrawn(visit, "rover-2", true);
    await pathIsDrawn(visit, "rover-1", false);

    await fleet.send("c", 9, 8);
    await visit.button("Approve c").click();
    await stepIs(visit, /Approach/);
    await fleet.step(2);
    await shows(card.getByRole("timer"), /Arrives in about \d+ s/);
    await shows(visit.region("Fleet"), /Rescue a, approaching\s+Then back to: Go to x 9\.00/);
    await shows(legendOf(visit), /Rescuer’s path\s+Hazard/);

    await card.getByRole("button", { name: /^b / }).click();
    await visit.button("Send b instead").click();
    await fleet.reach("extricating");
    await shows(card.getByRole("timer"), /Given up in 4 min 5\d s/);
    await shows(legendOf(visit), /^(?!.*’s path)/s);

    await fleet.send("a", -3, 5);
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    await stepIs(visit, /Drive out/);
    await fleet.reach("rescued");
    await card.getByText("History").click();
    await shows(card, /Rescued\s+b has freed a\..*Approaching by admin.*c is replaced by b/s);
    await visit.button("Dismiss").click();
    await visit.page.reload();
    await shows(legendOf(visit), /Hazard/);
    assert.equal(await card.count(), 0);
  },

  async "a rescue is cancelled, taken up, fails, and the rover is left to try"(visit) {
    const { page } = visit;
    const markup = '<b id="smuggled">wait</b>';
    const fleet = await stuckFleet(visit);
    await visit.open("yard");
    const card = cardOf(visit);
    await visit.button("Cancel…").click();
    await page.keyboard.type(`${markup}\n`);
    await card.getByText("History").click();
    await shows(card, /a is still stuck.*Cancelled by admin\s+<b id="smuggled">wait/s);
    await pathIsDrawn(visit, "rover-1", false);

    await visit.button("Send the best rescuer").click();
    await fleet.answer("b", "failed", markup);
    await shows(card, /failed at this rescue before.*b could not free it: <b id/s);
    assert.equal(await page.locator("#smuggled").count(), 0);

    await fleet.send("a", -3, 5);
    fleet.rovers.a.stuck = false;
    await visit.button("Let it try…").click();
    await visit.button("Let it try").click();
    await stepIs(visit, /Drive out/);
    await fleet.reach("freed");
    await shows(card, /Freed itself/);
  },

  async "the policy changes, and the rest of the description stays"(visit) {
    await stuckFleet(visit, { rescue: "off", title: "North face" });
    await visit.open("yard");
    await shows(cardOf(visit), /No rescuer.*Rescue is off/s);
    await visit.manage("Rescue policy");
    await visit.button("Automatic").click();
    await stepIs(visit, /Approach/);
    const { rescue, title, area } = await visit.station.call("GET", "/sessions/yard");
    assert.deepEqual([rescue, title, area.x_max], ["automatic", "North face", 20]);
  },

  async "hazards are marked by a click or by typing, and removed"(visit) {
    const { page, station } = visit;
    await fleetOf(station, "yard", { a: [0, 0, PATIENT] });
    await visit.open("yard");
    const hatched = async () => (await visit.painted(canvasOf(visit), "warning")).count;
    await visit.button("Send to…").click();
    const panel = await visit.manage("Hazards");
    await visit.button("Mark a hazard…").click();
    await page.getByLabel("Radius").fill("2");
    await canvasOf(visit).click();
    await shows(panel, /Radius 2\.0 m · Marked by admin/);
    const [{ x, y }] = (await station.call("GET", "/sessions/yard/hazards")).items;
    assertNear(Math.hypot(x - 5, y), 0, 0.2);
    assert.equal((await station.call("GET", "/sessions/yard/rovers/a/task")).kind, "idle");
    await eventually(async () => (await hatched()) > 100);
    await visit.button("Remove").click();
    await eventually(async () => (await hatched()) === 0);

    visit.allowFailedRequests();
    await visit.button("Mark a hazard…").click();
    await page.keyboard.type("3");
    await page.getByLabel("y, m").fill("-4");
    await page.getByLabel("Radius").fill("-1");
    await page.keyboard.press("Enter");
    await shows(panel.getByRole("alert"), /radius/i);
    await page.getByLabel("Radius").fill("");
    await visit.button("Mark").click();
    await shows(panel, /x 3\.00 m, y −4\.00 m/);
  },

  async "a viewer follows a rescue and looks at the paths, with no controls"(visit) {
    await stuckFleet(visit);
    await visit.openAsViewer("yard");
    await cardOf(visit).getByRole("button", { name: /^c / }).hover();
    await pathIsDrawn(visit, "rover-2", true);
    await shows(await visit.manage("Hazards"), /Trapped a/);
    await shows(await visit.manage("Rescue policy"), /an operator approves/);
    await pathIsDrawn(visit, "rover-2", false);
    const name = /^(Approve|Cancel|Let it try|Mark|Remove|Automatic)/;
    assert.equal(await visit.page.getByRole("button", { name }).count(), 0);
  },
});
