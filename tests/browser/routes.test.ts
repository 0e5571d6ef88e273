import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertNear } from "../support/numbers";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { pastPosts, POST_SENSOR, POSTS } from "./scenes";

const ROVERS = "/sessions/park/rovers";
const DATED = 1_800_000_000;

const canvasOf = (visit: Visit) => visit.region("Route").locator("canvas");
const field = (visit: Visit, label: string) => visit.page.getByLabel(label, { exact: true });

/** `guide` has driven 24 m, and `car` has sent nothing. */
async function preparePark({ station }: Visit, from = 0) {
  const description = { max_speed: 1, silent_after: 3600, sensors: { eye: POST_SENSOR } };
  for (const rover of ["car", "guide"])
    await station.call("PUT", `${ROVERS}/${rover}`, description);
  await station.push("park", "guide", pastPosts({ from, seconds: 24 }));
}

const teach = ({ station }: Visit, name = "aisle") =>
  station.call("PUT", `/routes/${name}`, { session: "park", rover: "guide" });

async function startRepeat(visit: Visit) {
  await preparePark(visit);
  await teach(visit);
  await visit.station.call("PUT", `${ROVERS}/car/task`, { kind: "repeat", route: "aisle" });
}

async function openTeaching(visit: Visit) {
  await visit.open("park&rover=guide");
  await visit.button("Teach a route").click();
  await shows(visit.region("Teach a route"), /East, x\s+23\.8 m/);
}

async function download(visit: Visit, label: string) {
  const saved = visit.page.waitForEvent("download");
  await field(visit, label).click();
  return readFileSync(await (await saved).path(), "utf8");
}

consoleTests("routes", {
  async "a drag on the chart picks the drive to teach, and the map shows it"(visit) {
    const { mouse } = visit.page;
    await preparePark(visit, DATED);
    await openTeaching(visit);
    const band = async () => {
      const { left, right } = await visit.painted(
        visit.region("Map").locator("canvas"),
        "accent",
        60,
      );
      return right - left;
    };
    const whole = await eventually(async () => (await band()) > 400 && band());

    const { x, y, width } = await visit.region("Teach a route").locator(".u-over").boundingBox();
    await mouse.move(x + 0.75 * width, y + 20);
    await mouse.down();
    await mouse.move(x + 0.25 * width, y + 30, { steps: 4 });
    await mouse.up();
    await eventually(
      async () => Math.abs(Number(await field(visit, "From, s").inputValue()) - 6) < 0.3,
    );
    assertNear(Number(await field(visit, "To, s").inputValue()), 17.85, 0.3);
    await eventually(async () => Math.abs((await band()) / whole - 0.5) < 0.05);

    await field(visit, "Name").fill("middle");
    await visit.button("Teach").click();
    await shows(visit.region("Teach a route"), /Taught middle: 1[12]\.\d m, with \d+ landmarks/);
    const { from, to } = await visit.station.call("GET", "/routes/middle.json");
    assertNear(from - DATED, 6, 0.4);
    assertNear(to - DATED, 17.85, 0.4);
  },

  async "the keyboard teaches too, and a refusal is shown at the form"(visit) {
    const { keyboard } = visit.page;
    await preparePark(visit);
    await teach(visit);
    await openTeaching(visit);
    const refusal = visit.region("Teach a route").getByRole("alert");
    visit.allowFailedRequests();

    await field(visit, "From, s").focus();
    for (const text of ["2.0", "2.1"]) {
      await keyboard.type(text);
      await keyboard.press("Tab");
    }
    await keyboard.type("<b>\n");
    await shows(refusal, /^A name is 1 to 64/);

    await field(visit, "Name").fill("aisle");
    await visit.button("Replace").click();
    const lesson = { session: "park", rover: "guide", from: 2, to: 2.1 };
    const { detail } = await visit.station.refusal("PUT", "/routes/aisle", lesson);
    await eventually(async () => (await refusal.innerText()).includes(detail.slice(1)));

    await field(visit, "To, s").fill("");
    await visit.button("Replace").click();
    await shows(visit.region("Teach a route"), /Taught aisle: 21\.\d m/);
    assert.equal(await refusal.count(), 0);
  },

  async "a repeat is given from the task bar, and its tracking is drawn and exported"(visit) {
    const { station } = visit;
    await preparePark(visit);
    await visit.open("park&view=route");
    await shows(visit.region("Route"), /car is not repeating a route/);
    await visit.button("Repeat…").click();
    await shows(visit.region("Task"), /No route has been taught yet/);
    await visit.page.keyboard.press("Escape");

    await teach(visit);
    await visit.button("Repeat…").click();
    await visit.page.getByLabel("Sensor model").selectOption("gaussian");
    await visit.button("Start").click();
    await shows(visit.region("Task"), /Repeat aisle/);
    assert.equal((await station.call("GET", `${ROVERS}/car/task`)).sensor_model, "gaussian");
    await shows(visit.region("Route"), /Seen, matched\s+Seen, unmatched/);
    await station.push("park", "car", [{ t: -1, wheel: { v: 0 } }]);
    await shows(visit.region("Along the route"), /Searching.*No landmark has been seen/s);

    await visit.button("Repeat…").click();
    await visit.button("Start").click();
    await eventually(async () => (await station.call("GET", `${ROVERS}/car/task`)).id === 2);
    const posts = [...POSTS, [14, 0.2]];
    await station.push("park", "car", pastPosts({ seconds: 10, x: 1, y: 0.5, posts }));
    await shows(
      visit.region("Along the route"),
      /τ = 1[01]\.\d s\s+Tracking.*The last search found/s,
    );
    await shows(visit.region("Offset and confidence"), /Left, ξy\s+±\S+ c?m\s+0\.[45]\d m/);
    for (const colour of ["map-route", "map-echo", "map-dropout", "map-particle", "rover-0"])
      await eventually(
        async () => (await visit.painted(canvasOf(visit), colour)).count > 3,
        colour,
      );
    const peak = await visit.page.locator("path.now").getAttribute("d");
    assertNear(Number(/V0H([\d.]+)/.exec(peak)[1]), 10.8 / 23.8, 0.03);

    const thickness = async () => (await visit.painted(canvasOf(visit), "rover-0")).count;
    const before = await thickness();
    await canvasOf(visit).focus();
    for (let step = 0; step < 3; step++) await visit.page.keyboard.press("+");
    await eventually(async () => (await thickness()) > 2 * before);

    await visit.manage("Export");
    assert.match(await download(visit, "Tracking as CSV"), /^t,tau,x,y,theta,confidence/);
  },

  async "a blocked way is said in the task bar and the fleet"(visit) {
    await startRepeat(visit);
    await visit.open("park");
    const lidar = { start: -Math.PI, step: Math.PI / 90, ranges: Array(180).fill(0.4) };
    const records = pastPosts({ seconds: 6 });
    await visit.station.push("park", "car", [...records, { t: 5.8, scans: { lidar } }]);
    await shows(visit.region("Task"), /Repeat aisle\s+Waiting.*The way is blocked/s);
    await shows(visit.region("Fleet"), /Repeat aisle · Waiting: the way is blocked/);
  },

  async "a lost rover is suspended, and its alert leads to the route"(visit) {
    await startRepeat(visit);
    await visit.open("park&rover=guide");
    const elsewhere = Array.from({ length: 40 }, (_, i) => [i * 1.3, 7 * Math.sin(i * i)]);
    await visit.station.push("park", "car", [
      ...pastPosts({ seconds: 4 }),
      ...pastPosts({ from: 4, seconds: 14, posts: elsewhere }),
    ]);
    await shows(visit.banner, /Lost · car\s+Unable to find itself on its route/);
    await visit.banner.getByRole("button", { name: "Lost · car" }).click();
    await shows(visit.region("Along the route"), /Lost/);
    await shows(visit.region("Task"), /Repeat aisle\s+Suspended/);
    await shows(visit.region("Fleet"), /Repeat aisle · Suspended/);
  },

  async "the routes page pictures, exports and deletes"(visit) {
    const { page, station } = visit;
    await preparePark(visit);
    await teach(visit);
    await teach(visit, "spare");
    await visit.open();
    await page.getByRole("link", { name: "Routes" }).click();
    const card = page.getByRole("listitem", { name: "aisle" });
    await shows(card, /23\.\d m in 23 s, with 11 landmarks\s+Driven by guide in park/);
    assert.equal((await card.locator(".landmarks").getAttribute("d")).match(/M/g).length, 11);
    assert.equal(JSON.parse(await download(visit, "aisle as JSON")).name, "aisle");
    assert.match(await download(visit, "aisle as CSV"), /^tau,/);

    page.once("dialog", (dialog) => dialog.accept());
    await visit.button("Delete aisle").click();
    await card.waitFor({ state: "detached" });
    const { items } = await station.call("GET", "/routes");
    assert.deepEqual(
      items.map(({ name }) => name),
      ["spare"],
    );
  },

  async "a viewer watches a repeat, and can neither teach, repeat nor delete"(visit) {
    const { page, station } = visit;
    await startRepeat(visit);
    await station.push("park", "car", pastPosts({ seconds: 6 }));
    const { token } = await station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await visit.open("park", token);
    await shows(visit.region("Task"), /Repeat aisle/);
    assert.equal(await page.getByRole("button", { name: /Teach|Repeat…/ }).count(), 0);
    await visit.button("Route").click();
    await shows(visit.region("Along the route"), /Tracking/);
    await page.getByRole("link", { name: "Routes" }).click();
    await field(visit, "aisle as CSV").waitFor();
    assert.equal(await page.getByRole("button", { name: /Delete/ }).count(), 0);
  },
});
