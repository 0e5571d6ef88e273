import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { gettingStuck } from "./scenes";

const chartOf = (visit: Visit) => visit.region("Mobility").locator("canvas");

/** Points at the chart, a share of the way across, until the readings beside it match. */
async function readsAt(visit: Visit, share: number, pattern: RegExp) {
  const area = visit.region("Mobility").locator(".u-over");
  await eventually(async () => {
    // The chart is made anew when its size or theme changes.
    const { width } = (await area.boundingBox()) ?? {};
    if (!width) return false;
    await area.hover({ position: { x: width * share, y: 20 } });
    return pattern.test(await visit.region("Mobility").innerText());
  }, String(pattern));
}

consoleTests("mobility", {
  async "the chart shows the past and follows the present"(visit) {
    await visit.station.push("yard", "r1", driving(0, 10));
    await visit.open("yard");
    const mobility = visit.region("Mobility");
    const shaded = async (tone) => (await visit.painted(chartOf(visit), tone, 150)).count;
    await shows(mobility, /t = 9\.9 s[\s\S]*Moving\s+(9\d|100)%/);
    await eventually(async () => (await shaded("good")) > 100);

    await visit.station.push("yard", "r1", driving(10, 10, 0));
    await shows(mobility, /t = 19\.9 s[\s\S]*Entrapped\s+(9\d|100)%/);
    await readsAt(visit, 0.25, /t = [45]\.\d s[\s\S]*Moving\s+(9\d|100)%/);
    await readsAt(visit, 0.9, /t = 1[78]\.\d s[\s\S]*Entrapped\s+(9\d|100)%/);
  },

  async "a modern clock reads as UTC, a silence is a gap, and windows reach back"(visit) {
    const noon = Date.UTC(2024, 4, 6, 12) / 1000;
    await visit.station.push("yard", "r1", [...driving(noon, 30), ...gettingStuck(noon + 600)]);
    await visit.open("yard");
    await readsAt(visit, 0.02, /2024-05-06 12:10:00 UTC/);

    await visit.button("All").click();
    await readsAt(visit, 0.02, /2024-05-06 12:00:1\d UTC/);
    await readsAt(visit, 0.5, /Entrapped\s+–/);
  },

  async "a frozen reference, and one that comes from fixes, are named"(visit) {
    const located = driving(0, 20).map(({ t, wheel }) => ({
      t,
      wheel,
      pose: { x: t / 4, y: 0, theta: 0, sigma: 0.01 },
    }));
    await visit.station.push("yard", "r1", located);
    await visit.open("yard");
    await shows(visit.region("Mobility"), /Speed from fixes/);

    const wavering = driving(20, 30).map(({ t }) => ({
      t,
      wheel: { v: 0.3 + Math.sin(t) / 5 },
      measured: { v: t < 25 ? 0.3 + Math.sin(t) / 5 : 0.273 },
    }));
    await visit.station.push("yard", "r2", wavering);
    await visit.region("Fleet").getByRole("button", { name: "r2" }).click();
    await shows(visit.region("Mobility"), /Measured velocity frozen/);
  },

  async "a rover without both velocities is told what to send"(visit) {
    await visit.station.push("yard", "r1", [{ t: 0, wheel: { v: 0.2 } }]);
    await visit.open("yard");
    await shows(visit.region("Mobility"), /No mobility estimate[\s\S]*"measured"/);
    await visit.station.push("yard", "r1", driving(1, 5));
    await chartOf(visit).waitFor();
  },
});
