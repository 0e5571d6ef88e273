import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { bag } from "../support/ros-files";
import * as ros from "../support/ros-messages";
import { driving, eventually, ndjson } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { drag } from "./forms";

const cardOf = (visit: Visit) => visit.page.getByRole("dialog", { name: "Import" });
const field = (visit: Visit, label: string) => cardOf(visit).getByLabel(label, { exact: true });
const press = (visit: Visit, name: string) =>
  cardOf(visit).getByRole("button", { name, exact: true }).click();

async function pick(visit: Visit, name: string, content: string | Buffer) {
  const choosing = visit.page.waitForEvent("filechooser");
  await visit.button("Import…").click();
  await (await choosing).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

const recordsOf = (visit: Visit, session: string, rover = "r1") =>
  visit.station.rows(`/sessions/${session}/rovers/${rover}/telemetry.ndjson`);

consoleTests("importing a file", {
  async "a dropped log is shown, named, imported and opened; again, it adds nothing"(visit) {
    const records = driving(0, 30);
    const log = { "<b>day 1.ndjson": ndjson(records) + '{"t": 31, "whe' };
    await visit.open();
    const drop = await drag(visit, log);
    await visit.page.getByText("Drop a log or a session’s archive", { exact: true }).waitFor();
    await drop();
    await shows(cardOf(visit), /<b>day 1\.ndjson.*JSON.*Records\s+300.*wheel \(300\).*29 s/s);
    await shows(field(visit, "Warnings"), /cut/i);
    assert.equal(await field(visit, "Session").inputValue(), "-b-day-1");

    await field(visit, "Session").fill("yard");
    await field(visit, "Rover").fill("a/b");
    await press(visit, "Import");
    await shows(cardOf(visit).getByRole("alert"), /A name is 1 to 64/);
    assert.equal(await field(visit, "Rover").getAttribute("aria-invalid"), "true");
    await field(visit, "Rover").fill("ak1");
    await press(visit, "Import");
    await visit.region("Rover ak1").waitFor();
    assert.deepEqual(await recordsOf(visit, "yard", "ak1"), records);

    await drag(visit, log).then((drop) => drop());
    await field(visit, "Session").fill("yard");
    await shows(cardOf(visit), /the log is added to it/);
    await field(visit, "Rover").fill("ak1");
    await press(visit, "Import");
    await shows(cardOf(visit), /Imported 0 records into yard\. It had 300/);
    await press(visit, "Close");
    await cardOf(visit).waitFor({ state: "detached" });
  },

  async "a bag's competing topics are settled"(visit) {
    const messages = [
      ros.odometry("/odom", 1, { x: 1, v: 0.5 }),
      ros.odometry("/vo", 2, { x: 2, v: 0.25 }),
      ros.magnetic("/mag/a", 3, [1, 0, 0]),
      ros.magnetic("/mag/b", 4, [2, 0, 0]),
      ros.imu("/imu", 5),
    ];
    await visit.open();
    await pick(visit, "drive.bag", bag(messages));
    await shows(field(visit, "Topics"), /\/imu sensor_msgs\/Imu\s+1\s+Nothing/);
    const take = (member, label) =>
      cardOf(visit).getByLabel(`Take ${member} from`).selectOption({ label });
    const complaint = cardOf(visit).getByRole("alert");
    await shows(complaint, /compete for odometry/);
    await take("odometry", "/odom");
    await take("measured", "/vo");
    await shows(field(visit, "Topics"), /\/vo \S+\s+1\s+measured/);
    await press(visit, "Import");
    await complaint.getByText("compete for fields.magnetic").waitFor();
    await take("fields.magnetic", "No topic");
    await press(visit, "Import");
    await visit.region("Rover r1").waitFor();
    assert.deepEqual(await recordsOf(visit, "drive"), [
      { t: 1, odometry: { x: 1, y: 0, theta: 0 }, wheel: { v: 0.5, vy: 0, w: 0 } },
      { t: 2, measured: { v: 0.25, vy: 0, w: 0 } },
    ]);
  },

  async "a spreadsheet's columns are mapped, after a failed try"(visit) {
    await visit.open();
    await pick(visit, "run.csv", "Zeit;Tempo\n1000;3,6\n2000;7,2\n");
    const map = async (row, column, member, unit) => {
      await field(visit, `Column in the file ${row}`).fill(column);
      await field(visit, `Read as ${row}`).fill(member);
      await field(visit, `Unit ${row}`).fill(unit);
    };
    await map(1, "Zeit", "t", "ms");
    await press(visit, "Map a column");
    await map(2, "Tempo", "t", "");
    await press(visit, "Import");
    await shows(cardOf(visit).getByRole("alert"), /Two columns are read as t/);
    await map(2, "Tempo", "wheel.v", "furlongs");
    await press(visit, "Import");
    await cardOf(visit).getByRole("alert").getByText("furlongs").waitFor();
    await field(visit, "Unit 2").fill("km/h");
    await press(visit, "Import");
    await visit.region("Rover r1").waitFor();
    await cardOf(visit).waitFor({ state: "detached" });
    assert.deepEqual(
      await recordsOf(visit, "run"),
      [1, 2].map((t) => ({ t, wheel: { v: t } })),
    );
  },

  async "an exported archive comes back under a free name"(visit) {
    await visit.station.push("yard", "r1", driving(0, 5));
    await visit.open("yard");
    const saving = visit.page.waitForEvent("download");
    await (await visit.manage("Export")).getByLabel("Session archive as ZIP").click();
    await pick(visit, "yard.zip", readFileSync(await (await saving).path()));
    await shows(cardOf(visit), /Session archive.*yard.*Rovers\s+r1\s+Records\s+50/s);
    assert.equal(await field(visit, "Session").inputValue(), "yard-2");
    await field(visit, "Session").fill("yard");
    await press(visit, "Import");
    await shows(cardOf(visit).getByRole("alert"), /a name that is free/);
    await field(visit, "Session").fill("copy");
    await press(visit, "Import");
    await visit.page.waitForURL(/#session=copy$/);
    assert.deepEqual(await recordsOf(visit, "copy"), driving(0, 5));
  },

  async "an upload shows its progress, and can be cancelled then or later"(visit) {
    const { page, station } = visit;
    await visit.open();
    const network = await page.context().newCDPSession(page);
    const limit = (uploadThroughput) =>
      network.send("Network.emulateNetworkConditions", {
        offline: false,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput,
      });
    await limit(100_000);
    await pick(visit, "long.ndjson", ndjson(driving(0, 5000)));
    await shows(cardOf(visit), /Uploading\s+[1-9]\d?%/);
    await drag(visit, { "other.csv": "t\n1\n" }).then((drop) => drop());
    await page.getByText("Wait for the import under way").waitFor();
    const broken = page.waitForEvent("requestfailed");
    await press(visit, "Cancel");
    assert.match((await broken).url(), /uploads\?name=long\.ndjson$/);

    await limit(-1);
    const stored = page.waitForResponse(/uploads\?name=short/);
    await pick(visit, "short.ndjson", ndjson(driving(0, 1)));
    const { id } = await (await stored).json();
    await field(visit, "Session").waitFor();
    await press(visit, "Cancel");
    await eventually(async () => (await station.status("GET", `/uploads/${id}`)) === 404);
    assert.deepEqual((await station.call("GET", "/sessions")).items, []);
  },

  async "what cannot be imported is refused with its reason"(visit) {
    visit.allowFailedRequests();
    await visit.open();
    await drag(visit, { "a.csv": "t\n1\n", "b.csv": "t\n2\n" }).then((drop) => drop());
    await visit.page.getByText("Drop one file at a time").waitFor();
    await pick(visit, "empty.csv", "");
    await shows(cardOf(visit).getByRole("alert"), /empty/);
    await press(visit, "Close");
    await pick(visit, "broken.zip", Buffer.from("PK\x03\x04 and no more"));
    await shows(cardOf(visit).getByRole("alert"), /archive|zip/i);
    assert.equal(await field(visit, "Session").count(), 0);
  },

  async "a viewer is offered none of it"(visit) {
    await visit.openAsViewer("");
    await drag(visit, { "a.csv": "t\n1\n" }).then((drop) => drop());
    assert.equal(await visit.button("Import…").or(cardOf(visit)).count(), 0);
  },
});
