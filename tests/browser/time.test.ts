import assert from "node:assert/strict";
import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { gettingStuck, roundRoom } from "./scenes";
import {
  csvBehind,
  graphOf,
  momentShown,
  NOON,
  openAt,
  plotOf,
  pointAt,
  sliderOf,
} from "./timeline";

const barOf = (visit: Visit) => visit.region("Time");

consoleTests("time travel", {
  async "an analyst opens a shared moment, seeks, plays, plots a value and exports"(visit) {
    const { page, station } = visit;
    const drive = [...gettingStuck(NOON), ...driving(NOON + 20, 20)];
    await station.push(
      "yard",
      "r1",
      drive.map((record, index) => ({ ...record, values: { volts: 1000 - index } })),
    );
    const [entrapment] = (await station.alerts("yard")).filter(({ kind }) => kind === "entrapment");

    await openAt(visit, `at=${NOON + 5}`);
    await shows(barOf(visit), /2026-05-06 12:00:05 UTC/);
    await shows(visit.region("Fleet"), /Moving/);
    await shows(visit.region("Mobility"), /12:00:05 UTC/);
    assert.doesNotMatch(await visit.region("Alerts").innerText(), /Entrapment/);

    await eventually(async () => {
      if ((await momentShown(visit)) < entrapment.t) await visit.button("Next alert").click();
      return (await momentShown(visit)) === entrapment.t;
    });
    await shows(visit.region("Fleet"), /Entrapped/);
    await shows(visit.region("Alerts"), /Entrapment/);

    await page.getByLabel("Speed of play").fill("0.5");
    await visit.button("Play").click();
    await eventually(async () => (await momentShown(visit)) > entrapment.t);
    await visit.button("Pause").click();

    for (const key of ["Home", "Shift+ArrowRight", "Shift+ArrowRight", "ArrowLeft"])
      await sliderOf(visit).press(key);
    await page.waitForURL(new RegExp(`at=${NOON + 19}(&|$)`));
    await visit.inspect("Values");
    await page.getByLabel("Value to plot").selectOption("wheel.v");
    await shows(plotOf(visit), /0\.25 at/);
    await page.getByLabel("Value to plot").selectOption("values.volts");
    await page.reload();
    await shows(plotOf(visit), /810 at 2026-05-06 12:00:19 UTC/);
    await graphOf(visit).locator(".plot-moment").waitFor();

    await visit.manage("Export");
    const rows = await csvBehind(visit, "Telemetry as CSV");
    assert.deepEqual([rows.length, rows.at(-1)["values.volts"]], [191, "810"]);
    await page.keyboard.press("Escape");

    await page.getByLabel("Speed of play").fill("100");
    await visit.button("Play").click();
    await visit.button("Live").waitFor();
    await shows(plotOf(visit), /601 at 2026-05-06 12:00:39\.9 UTC/);
    assert.doesNotMatch(page.url(), /\bat=/);
  },

  async "the map goes back, a new alert still shows, and L returns to live"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", [
      ...driving(0, 10),
      ...roundRoom({ x: 0, y: 0, radius: 4, from: 10 }),
    ]);
    await visit.open("yard");
    const canvas = visit.region("Map").locator("canvas").first();
    const walls = async () => (await visit.painted(canvas, "map-occupied")).count;
    const whole = await eventually(async () => (await walls()) > 1500 && walls());

    await sliderOf(visit).press("Home");
    await eventually(async () => (await walls()) < whole / 2);
    await station.push("yard", "r1", gettingStuck(12));
    await shows(visit.banner, /Entrapment · r1/);
    assert.equal(await momentShown(visit), 0);

    await page.keyboard.press("l");
    await shows(visit.region("Mobility"), /t = 31\.9 s/);
    await eventually(async () => (await walls()) > whole / 2);
  },

  async "a drag never queues requests, and ends at the moment where it stopped"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 100));
    await visit.open("yard");
    const asked: string[] = [];
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await page.route(/\/rovers\?at=/, async (route) => {
      asked.push(new URL(route.request().url()).searchParams.get("at"));
      await held;
      await route.continue();
    });

    await pointAt(visit, 0.9);
    await page.mouse.down();
    for (let step = 8; step >= 2; step--) await pointAt(visit, step / 10);
    await page.mouse.up();
    release();
    await shows(visit.region("Mobility"), /t = (19\.\d|20\.[0-4]) s/);
    assert.deepEqual(asked.slice(1).map(Number), [await momentShown(visit)]);
  },

  async "complaint 2: a clock that jumps by decades squashes nothing, and the marks explain"(
    visit,
  ) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 10));
    await station.call("PUT", "/sessions/yard/rovers/r1/task", { kind: "goto", x: 500, y: 0 });
    await station.push("yard", "r1", [...driving(10, 10), ...gettingStuck(NOON)]);
    await openAt(visit, "tab=values&plot=wheel.v");
    const tip = page.locator(".time-tip");

    await pointAt(visit, 0.375);
    await shows(tip, /t = 15\.\d+ s[\s\S]*Goto task · r1/);
    await pointAt(visit, 0.5);
    await shows(tip, /No data · r1, 56 years/);
    await pointAt(visit, 0.625);
    await shows(tip, /2026-05-06 12:00:0[45][.\d]* UTC/);
    await page.locator(".time-alert").last().hover({ force: true });
    await shows(tip, /Entrapment alert · r1/);

    await plotOf(visit).getByRole("button", { name: "All" }).click();
    await shows(plotOf(visit), /400 samples/);
    const { width } = await graphOf(visit).boundingBox();
    await graphOf(visit).hover({ position: { x: width * 0.375, y: 20 } });
    await shows(plotOf(visit), /at t = 15(\.\d)? s/);
  },
});
