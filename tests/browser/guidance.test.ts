import assert from "node:assert/strict";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { roundRoom } from "./scenes";

const ROVER = "/sessions/yard/rovers/r1";
const AREA = { x_min: -5, y_min: -5, x_max: 5, y_max: 5 };

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const taskOf = (visit: Visit, rover = ROVER) => visit.station.call("GET", `${rover}/task`);

/** A rover in the middle of a room of radius 4 m, in the middle of the session's area. */
async function prepareYard({ station }: Visit) {
  await station.call("PUT", "/sessions/yard", { area: AREA });
  await station.call("PUT", ROVER, { silent_after: 3600 });
  await station.push("yard", "r1", roundRoom({ x: 0, y: 0, radius: 4 }));
}

/** The station plans when a rover reports. */
const report = ({ station }: Visit, t: number) =>
  station.push("yard", "r1", [{ t, pose: { x: 0, y: 0, theta: 0 } }]);

/** Waits until the width in pixels of what is in the rover's colour satisfies `test`. */
const marks = (visit: Visit, test) =>
  eventually(async () => {
    const { count, left, right } = await visit.painted(canvasOf(visit), "rover-0");
    return count > 0 && test(right - left);
  }, `marks with ${test}`);

consoleTests("guidance", {
  async "complaint 9: a click sends a rover only when asked to, and its path goes with its task"(
    visit,
  ) {
    await prepareYard(visit);
    await visit.open("yard");
    await marks(visit, (width) => width < 60);
    const { width, height } = await canvasOf(visit).boundingBox();
    // The area is 10 m across, and is fitted with 56 pixels to spare at each side.
    const metre = (width - 112) / 10;
    const position = { x: width / 2 + 3 * metre, y: height / 2 - metre };

    await canvasOf(visit).click({ position });
    await visit.button("Send to…").click();
    await visit.page.keyboard.press("Escape");
    await visit.button("Send to…").waitFor();
    await canvasOf(visit).click({ position });
    assert.equal((await taskOf(visit)).kind, "idle");

    await visit.button("Send to…").click();
    await shows(visit.region("Map"), /Click where r1 should go/);
    await canvasOf(visit).click({ position });
    await shows(visit.region("Task"), /Go to x .*\s+Running/);
    const { x, y, id } = await taskOf(visit);
    assert(Math.hypot(x - 3, y - 1) < 0.15, `sent to ${x}, ${y}`);
    assert.equal(id, 1, "no earlier click gave a task");

    await report(visit, 2);
    await shows(visit.region("Map"), /Goal\s+Path\s+Steering\s+Area/);
    await shows(visit.region("Task"), /Advice \d\.\d\d m\/s, [1-9]\d*°\/s/);
    await marks(visit, (width) => width > 3 * metre);

    await visit.button("End task").click();
    await shows(visit.region("Task"), /Idle/);
    await marks(visit, (width) => width < 60);
  },

  async "the keyboard sends it too, and a refusal or a failure gives its reason"(visit) {
    const { keyboard } = visit.page;
    await prepareYard(visit);
    await visit.open("yard");
    await visit.button("Send to…").focus();
    const send = async (x: string) => {
      await keyboard.press("Enter");
      await visit.page.locator("[name=x]:focus").waitFor();
      await keyboard.type(x);
      await keyboard.press("Tab");
      await keyboard.type("0\n");
    };
    visit.allowFailedRequests();
    await send("1e30");
    await shows(visit.region("Task").getByRole("alert"), /must be/);

    await send("4");
    await shows(visit.region("Fleet"), /Go to x 4\.00 m, y 0\.00 m/);
    let t = 2;
    const { reason } = await eventually(async () => {
      await report(visit, t++);
      const task = await taskOf(visit);
      return task.status === "failed" && task;
    });
    await shows(visit.region("Task"), new RegExp(`Failed\\s+${reason}`, "i"));
    await shows(visit.region("Fleet"), new RegExp(`Failed: ${reason}`));
  },

  async "either exploration starts, and an aim does not pass to another rover"(visit) {
    await prepareYard(visit);
    await visit.station.call("PUT", "/sessions/yard/rovers/r2", {});
    await visit.open("yard");
    await visit.button("Explore").click();
    await eventually(async () => (await taskOf(visit)).entropy === "flat");

    await visit.button("Send to…").click();
    await visit.region("Fleet").getByRole("button", { name: "r2" }).click();
    await visit.button("Explore randomised").click();
    await shows(visit.region("Task"), /Task of r2\s+Explore, randomised/);
    assert.equal((await taskOf(visit, "/sessions/yard/rovers/r2")).entropy, "random");
    assert.equal((await taskOf(visit)).entropy, "flat");
  },

  async "a viewer follows the task and the network that steers, with no controls"(visit) {
    const { page, station } = visit;
    await prepareYard(visit);
    const { token } = await station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await visit.open("yard", token);
    await visit.button("Navigation network").click();
    await shows(visit.region("Navigation network"), /No heading/);

    await station.call("PUT", `${ROVER}/task`, { kind: "goto", x: 0, y: 2 });
    await report(visit, 2);
    const { heading, marginals } = await station.call("GET", `${ROVER}/navigation`);
    const degrees = Math.round((heading * 180) / Math.PI);
    await shows(visit.region("Navigation network"), new RegExp(`Heading ${degrees}°`));
    await shows(
      page.getByRole("group", { name: "movement" }).locator(".caption"),
      /on path\s+\d+%/,
    );
    const left = new RegExp(`left\\s+${Math.round(marginals.motors.left * 100)}%`);
    await shows(page.getByRole("group", { name: "motors" }), left);
    await shows(visit.region("Task"), /Go to x 0\.00 m, y 2\.00 m\s+Running/);
    assert.equal(await visit.region("Task").getByRole("button").count(), 0);
  },

  async "the entropy layer has its own colours, legend, address and exports"(visit) {
    const { page } = visit;
    await prepareYard(visit);
    await visit.open("yard");
    await visit.button("Entropy").click();
    await page.reload();
    await shows(visit.region("Map"), /0 bits\s+1 bit/);
    const count = async (colour) => (await visit.painted(canvasOf(visit), colour)).count;
    await eventually(async () => (await count("map-uncertain")) > 20_000);
    assert((await count("map-free")) > 20_000);

    await visit.manage("Export");
    const saved = page.waitForEvent("download");
    await page.getByLabel("Entropy map as PNG").click();
    assert.equal((await saved).suggestedFilename(), "entropy.png");

    await visit.button("Occupancy").click();
    await shows(visit.region("Map"), /Obstacle\s+Free\s+Unknown/);
    await eventually(async () => (await count("map-uncertain")) < 5000);
  },
});
