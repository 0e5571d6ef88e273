import assert from "node:assert/strict";
import { fleetOf } from "../support/rescue";
import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { gettingStuck } from "./scenes";

const PATIENT = { silent_after: 3600 };

const verdictOf = (visit: Visit) => visit.region("Overall state");
const hasFocus = (element) =>
  eventually(() => element.evaluate((self) => self === document.activeElement), "the focus");

async function yardWith({ station }: Visit, records, description = PATIENT) {
  await station.call("PUT", "/sessions/yard", { rescue: "off" });
  await station.call("PUT", "/sessions/yard/rovers/r1", description);
  await station.push("yard", "r1", records);
}

consoleTests("an operator", {
  async "the whole journey, by keyboard: an alert, a rescue, and both back at work"(visit) {
    const { page, station } = visit;
    const places = { a: [0, 0, PATIENT], b: [-4, 0, PATIENT] };
    const fleet = await fleetOf(station, "yard", places, { rescue: "confirm" });
    await fleet.send("a", -3, 8);
    await fleet.send("b", -4, -8);
    const { token } = await station.call("POST", "/tokens", { name: "night", role: "operator" });
    await visit.open("yard", token);
    await shows(verdictOf(visit), /All is well\s+2 rovers reporting/);

    fleet.rovers.b.deaf = true;
    await fleet.sink("a");
    await fleet.reach("proposed");
    await shows(verdictOf(visit), /Needs attention\s+1 alert to acknowledge · 1 rescue to decide/);
    await page.keyboard.press("a");
    await page.keyboard.type("Soft sand\n");
    await shows(visit.region("Alerts"), /Acknowledged by night.*Soft sand/s);
    await visit.banner.getByLabel("Comment").waitFor({ state: "detached" });

    await page.keyboard.press("a");
    await hasFocus(visit.button("Approve b"));
    await page.keyboard.press("Enter");
    await shows(verdictOf(visit), /Keep watching/);
    await page.keyboard.press("n");
    await shows(visit.region("Rover b"), /Rescue a, approaching.*Then back to: Go to/s);

    fleet.rovers.b.deaf = false;
    await fleet.reach("extricating");
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    await fleet.reach("rescued");
    await fleet.step(2);
    await shows(visit.region("Task"), /Task of b\s+Go to x −4\.00 m, y −8\.00 m\s+Running/);
    await page.keyboard.press("p");
    await shows(visit.region("Task"), /Task of a\s+Go to x −3\.00 m, y 8\.00 m\s+Running/);
    await shows(verdictOf(visit), /All is well/);
  },

  async "complaint 6: a rover silent for an hour neither looks fresh nor vanishes"(visit) {
    const { page } = visit;
    await yardWith(visit, driving(0, 5), { silent_after: 600 });
    // Only the station's clock counts, so it is its word that moves on.
    let later = 0;
    await page.routeWebSocket(/\/live$/, (socket) =>
      socket.connectToServer().onMessage((text) => {
        const message = JSON.parse(String(text));
        if (message.now) message.now += later;
        socket.send(JSON.stringify(message));
      }),
    );
    await visit.open("yard");
    await shows(verdictOf(visit), /All is well/);
    later = 3605;
    await shows(visit.region("Fleet"), /r1\s+Silent\s+60 min ago\s+Was moving when last heard/);
    await shows(visit.region("Rover r1"), /Out of date: last heard 60 min ago.*East, x\s+\d/s);
    await shows(verdictOf(visit), /1 rover silent/);
    assert((await visit.painted(visit.region("Map").locator("canvas"), "rover-0")).count > 0);
  },

  async "the past says so, offers no control but Stop all, and hides no new alert"(visit) {
    const { page, station } = visit;
    await yardWith(visit, driving(0, 10));
    await visit.open("yard");
    await visit.button("Send to…").click();
    await page.evaluate(() => (location.hash += "&at=5"));
    await page.getByText("Looking at the past").waitFor();
    await visit.inspect("Commands");
    const acting = page.getByRole("button", { name: /^(Stop|Resume|Send|Explore)/ });
    assert.deepEqual(await acting.allInnerTexts(), ["Stop all"]);

    await station.push("yard", "r1", driving(10, 10, 0));
    await shows(visit.banner, /Entrapment · r1/);
    await shows(verdictOf(visit), /Needs attention/);
    await visit.button("Return to the present").click();
    await visit.button("Explore").waitFor();
  },

  async "the theme, the sound and the tab are kept, and the sound is for alerts"(visit) {
    const { page, station } = visit;
    await page.addInitScript(() => {
      OscillatorNode.prototype.start = new Proxy(OscillatorNode.prototype.start, {
        apply(start, note, when) {
          document.documentElement.dataset.sounded = "yes";
          return Reflect.apply(start, note, when);
        },
      });
    });
    const sounded = page.locator("html[data-sounded]");
    await yardWith(visit, driving(0, 1));
    await visit.open("yard");
    const light = await visit.colour("surface");
    await visit.button("Theme").click();
    await visit.button("Dark").click();
    assert.equal(await visit.button("Sound for alerts").getAttribute("aria-pressed"), "false");
    await visit.button("Sound for alerts").click();
    await page.keyboard.press("i");
    await page.keyboard.press("End");
    await visit.region("Commands").waitFor();

    await page.reload();
    await visit.region("Commands").click();
    assert((await visit.colour("surface"))[0] < light[0] / 2);
    assert.equal(await sounded.count(), 0);
    await station.push("yard", "r1", gettingStuck(1));
    await sounded.waitFor();
  },

  async "dialogs take the focus and give it back"(visit) {
    const { page } = visit;
    await yardWith(visit, driving(0, 1));
    await visit.open("yard");
    await visit.button("Manage").press("Enter");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await hasFocus(visit.button("Close Export"));
    await page.keyboard.press("Escape");
    await hasFocus(visit.button("Manage"));

    await page.keyboard.press("?");
    await shows(page.getByRole("dialog"), /Keyboard shortcuts.*next or the previous rover/s);
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await hasFocus(visit.button("Manage"));
  },

  async "from a phone to a wall nothing overflows, and type grows on the wall"(visit) {
    const { page } = visit;
    await yardWith(visit, gettingStuck());
    await visit.open("yard");
    const heights = [];
    for (const [width, height] of [
      [390, 844],
      [820, 1180],
      [1024, 768],
      [2560, 1440],
    ]) {
      await page.setViewportSize({ width, height });
      const overflow = () =>
        [
          document.documentElement,
          ...document.querySelectorAll(".workspace, .sidebar, .inspector"),
        ].some((box) => box.scrollWidth > box.clientWidth);
      await eventually(async () => !(await page.evaluate(overflow)), `no overflow at ${width}`);
      heights.push((await visit.button("Stop all").boundingBox()).height);
    }
    assert(heights[3] > 1.4 * heights[2]);
  },
});
