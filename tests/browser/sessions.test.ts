import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { driving, eventually } from "../support/station";
import { consoleTests, shows } from "./browser";
import { gettingStuck, roundRoom } from "./scenes";

consoleTests("sessions", {
  async "an empty station offers a record that it accepts, and then lists it"(visit) {
    const { page, station } = visit;
    await visit.open();
    await shows(page.getByRole("main"), /cairn import FILE .* --url http/);
    const curl = await page.locator("pre", { hasText: "curl" }).innerText();
    const [, record, path] = /-d '(.*)'[\s\S]*\/api\/v1(\S+)/.exec(curl);
    await station.call("POST", path, record);

    await shows(page.getByRole("table"), /first\s+1\s+1\s+(just now|\d+ s ago)/);
    await page.getByRole("link", { name: "first" }).click();
    await shows(visit.region("Rover r1"), /x\s+1\.00 m[\s\S]*y\s+2\.00 m/);
  },

  async "the address holds the session and the rover"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 1));
    await station.push("quarry", "q1", driving(0, 1));
    await station.push("quarry", "q2", driving(0, 1));
    await visit.open("yard");

    await page.getByLabel("Session", { exact: true }).selectOption("quarry");
    await visit.region("Fleet").getByRole("button", { name: "q2" }).press("Enter");
    assert.equal(new URL(page.url()).hash, "#session=quarry&rover=q2");
    await page.reload();
    await visit.region("Rover q2").waitFor();
  },

  async "the fleet tells silence from a recording, whatever the browser's clock says"(visit) {
    const { page, station } = visit;
    await station.call("PUT", "/sessions/yard", {});
    for (const [name, silent_after] of Object.entries({ quiet: 0.2, log: 0, lively: 3600 })) {
      await station.call("PUT", `/sessions/yard/rovers/${name}`, { silent_after });
      await station.push("yard", name, driving(0, 5));
    }
    await page.clock.setSystemTime(Date.now() + 86_400_000);
    await visit.open("yard");

    const row = (name) => visit.region("Fleet").getByRole("button", { name });
    await shows(row("quiet"), /Silent[\s\S]*Was moving when last heard/);
    await shows(row("log"), /Recorded/);
    await shows(row("lively"), /Moving\s+(just now|\d+ s ago)/);
  },

  async "readings that could not be used are owned up to"(visit) {
    const [scan] = roundRoom({ x: 0, y: 0, radius: 3, from: 1 });
    const early = { t: 0, scans: scan.scans, ranges: { front: 1 } };
    await visit.station.push("yard", "r1", [early, scan]);
    await visit.open("yard");
    await shows(visit.region("Fleet"), /until described: front[\s\S]*1 scan taken before/);
    await shows(visit.region("Map"), /1 reading left off the map/);
  },

  async "a deleted rover takes its alerts along, and a deleted session says so"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", gettingStuck());
    await visit.open("yard");
    await shows(visit.banner, /Entrapment · r1/);

    visit.allowFailedRequests();
    await station.call("DELETE", "/sessions/yard/rovers/r1");
    await shows(visit.region("Alerts"), /No alerts/);
    await eventually(async () => (await page.title()) === "yard · Cairn");

    await station.call("DELETE", "/sessions/yard");
    await page.getByText("There is no session “yard”").waitFor();
    await station.push("yard", "r2", driving(0, 1));
    await visit.region("Rover r2").waitFor();
  },

  async "every export saves what the API gives"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", [...roundRoom({ x: 0, y: 0, radius: 3 }), ...driving(2, 3)]);
    await visit.open("yard");
    await visit.manage("Export");
    const downloads = [];
    page.on("download", (download) => downloads.push(download));

    const check = async (label, files) => {
      await visit.region("Export").getByLabel(label).click();
      for (const [name, path] of Object.entries(files)) {
        const saved = await eventually(
          () => downloads.find((d) => d.suggestedFilename() === name),
          name,
        );
        const response = await station.request("GET", `/sessions/yard/${path}`);
        assert.equal(response.status, 200);
        assert.deepEqual(
          readFileSync(await saved.path()),
          Buffer.from(await response.arrayBuffer()),
        );
      }
    };
    const map = (format) => ({ [`occupancy.${format}`]: `maps/occupancy.${format}` });
    await check("Map as PNG", { "occupancy.png": "maps/occupancy.png?legend=true" });
    await check("Map as GeoTIFF", map("tif"));
    await check("Map as npy", map("npy"));
    await check("Map as CSV", map("csv"));
    await check("Map as JSON", map("json"));
    await check("Map as ROS files", { ...map("pgm"), ...map("yaml") });
    await check("Telemetry as CSV", { "yard-r1-telemetry.csv": "rovers/r1/telemetry.csv" });
    await check("Pose as NDJSON", { "yard-r1-pose.ndjson": "rovers/r1/series/pose.ndjson" });
    await check("Pose as CSV", { "yard-r1-pose.csv": "rovers/r1/tracks/pose.csv" });
    await check("Pose as TUM", { "yard-r1-pose.tum": "rovers/r1/tracks/pose.tum" });
    await check("Pose as GeoJSON", { "yard-r1-pose.geojson": "rovers/r1/tracks/pose.geojson" });
    await check("Mobility as CSV", { "yard-r1-mobility.csv": "rovers/r1/series/mobility.csv" });
  },
});
