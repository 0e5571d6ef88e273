import assert from "node:assert/strict";
import { feed, tapSocket } from "../support/live-feed";
import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { gettingStuck } from "./scenes";
import { csvBehind, graphOf, NOON, openAt, plotOf, readings, volts } from "./timeline";

const openPlot = (visit: Visit, more = "") => openAt(visit, `tab=values&plot=values.volts${more}`);

/** The lengths of the longest lists of timed rows, and of alerts, anywhere in the page's heap. */
async function longestLists({ page }: Visit) {
  const tools = await page.context().newCDPSession(page);
  const prototype = await tools.send("Runtime.evaluate", { expression: "Array.prototype" });
  const { objects } = await tools.send("Runtime.queryObjects", {
    prototypeObjectId: prototype.result.objectId,
  });
  function measure(this: unknown[][]) {
    const longest = (member) =>
      this.reduce(
        (most, list) => (list[0]?.[member] === undefined ? most : Math.max(most, list.length)),
        0,
      );
    return { rows: longest("t"), alerts: longest("severity") };
  }
  const call = { objectId: objects.objectId, functionDeclaration: String(measure) };
  return (await tools.send("Runtime.callFunctionOn", { ...call, returnByValue: true })).result
    .value;
}

consoleTests("plots", {
  async "complaint 1: late and same-time samples are all shown, in order"(visit) {
    const push = (samples) => visit.station.push("yard", "r1", volts(samples));
    await push([
      [1, 10],
      [3, 33],
      [3, 31],
      [4, 40],
    ]);
    await openPlot(visit);
    await shows(plotOf(visit), /4 samples/);
    await push([
      [2, 20],
      [3, 32],
    ]);
    assert.deepEqual(await readings(visit, 6), [
      "10 at t = 1 s",
      "20 at t = 2 s",
      "33 at t = 3 s",
      "31 at t = 3 s",
      "32 at t = 3 s",
      "40 at t = 4 s",
    ]);
  },

  async "complaint 3: a huge value blanks nothing, and microseconds stay distinct"(visit) {
    const values = [1, 2, 1e308, 3, -1e30, 4, 5, 6, 7, 8, 9, 8, 7, 6, 5, 4, 3, 2, 1, 2, 3];
    const ranges = (front) => ({ ranges: { front } });
    const records = volts(values.map((value, index) => [NOON + index / 1e6, value]));
    await visit.station.push(
      "yard",
      "r1",
      records.map((record, index) => ({ ...record, ...ranges(index === 2 ? "inf" : index) })),
    );
    await openPlot(visit);
    await shows(plotOf(visit), /2 off scale/);
    assert.deepEqual((await readings(visit, 21)).slice(1, 4), [
      "2 at 2026-05-06 12:00:00.000001 UTC",
      "1e+308 at 2026-05-06 12:00:00.000002 UTC",
      "3 at 2026-05-06 12:00:00.000003 UTC",
    ]);
    const line = await graphOf(visit).locator(".plot-line").getAttribute("d");
    const places = line
      .slice(1)
      .split("L")
      .map((place) => place.split(" ").map(Number));
    const { height } = await graphOf(visit).boundingBox();
    assert.equal(new Set(places.map(([x]) => x)).size, 21);
    assert(places[0][1] - places[10][1] > height * 0.8, "1 to 9 fills the height");

    await visit.page.getByLabel("Value to plot").selectOption("ranges.front");
    await shows(plotOf(visit), /20 at [\s\S]*20 samples/);
  },

  async "complaint 5: what the page holds is bounded, however long it stays open"(visit) {
    await visit.station.push("yard", "r1", gettingStuck());
    await tapSocket(visit.page);
    await visit.open("yard");
    await shows(visit.region("Mobility"), /t = 19\.9 s/);
    await feed(visit.page, { from: 20, seconds: 7000, alertEvery: 12 });
    await shows(visit.region("Mobility"), /t = 7019\.0 s/);
    const { rows, alerts } = await longestLists(visit);
    assert(rows > 500 && rows <= 6000, `${rows} rows`);
    assert.equal(alerts, 500);
  },

  async "complaints 6 and 7: both bounds are included, and the CSV equals the plot, in UTC"(visit) {
    const samples = [0, 10.1, 40.000001, 70.1].map((t, index) => [NOON + t, 27.125 + index]);
    await visit.station.push("yard", "r1", volts(samples));
    await openPlot(visit, `&at=${NOON + 70.1}`);
    const plotted = await readings(visit, 4);
    await plotOf(visit).getByRole("button", { name: "1 min" }).click();
    assert.deepEqual(await readings(visit, 3), plotted.slice(1));

    await visit.manage("Export");
    const exported = (await csvBehind(visit, "Telemetry as CSV")).map((row) => {
      const [whole, fraction] = row.t.split(".");
      const date = new Date(whole * 1000).toISOString().slice(0, 19).replace("T", " ");
      return `${row["values.volts"]} at ${date}${fraction ? `.${fraction}` : ""} UTC`;
    });
    assert.deepEqual(exported, plotted);
  },

  async "complaint 8: charts are full after a crash, and a drag zooms in on a reduced one"(visit) {
    const { page, station } = visit;
    const records = driving(0, 280).map((record, index) => ({
      ...record,
      values: { volts: index === 1234 ? 31 : 28 },
    }));
    await station.push("yard", "r1", records);
    await station.kill();
    await station.start();
    await visit.open("yard");
    const chart = visit.region("Mobility").locator("canvas");
    await eventually(async () => {
      const { left, right } = await visit.painted(chart, "good", 150);
      return right - left > (await chart.boundingBox()).width * 0.7;
    });

    await visit.inspect("Values");
    await shows(plotOf(visit), /31[\s\S]*2,800 samples, drawn as/);
    await graphOf(visit).hover();
    const { x, y, width } = await graphOf(visit).boundingBox();
    await page.mouse.move(x + width * 0.4, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.5, y + 20);
    await page.mouse.up();
    await shows(plotOf(visit), /\b2[6-9]\d samples\n/);
    await visit.button("Undo zoom").click();
    await shows(plotOf(visit), /2,800 samples/);
  },
});
