import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertNear } from "../support/numbers";
import { cairn, eventually, sourceRoot } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { roundRoom } from "./scenes";

const ROVER = "/sessions/hall/rovers/bat";
const MAPS = ["Regions", "Independent cells", "Dempster-Shafer"];

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const percent = (probability) => (probability === null ? "–" : `${Math.round(probability * 100)}%`);

/** Drives the corridor for 20 s, and gives the readings as the station then judges them. */
async function openCorridor(visit: Visit) {
  const scenario = join(sourceRoot, "fixtures/scenarios/corridor.json");
  const words = `--session hall --url ${visit.station.url} --start 0 --duration 20 --speed 0`;
  const { status, stderr } = await cairn(["simulate", scenario, ...words.split(" ")]);
  assert.equal(status, 0, stderr);
  const readings = await visit.station.rows(`${ROVER}/series/dropouts.ndjson?settled=true`);
  await visit.open("hall");
  await eventually(async () => (await visit.painted(canvasOf(visit), "map-free")).count > 5000);
  // This also stops the map from fitting itself to each layer.
  await visit.button("Zoom out").click();
  return readings;
}

/** A digest of the cells on each side of the middle, which is left out. */
function sides(visit: Visit) {
  return canvasOf(visit).evaluate(async (canvas: HTMLCanvasElement) => {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const width = Math.floor(canvas.width * 0.48);
    return [0, canvas.width - width].map((left) => {
      const { data } = canvas.getContext("2d").getImageData(left, 0, width, canvas.height);
      return data.reduce((digest, value) => (Math.imul(digest, 31) + value) | 0, 0);
    });
  });
}

/** Chooses a map, and gives its sides once they are painted. */
async function showMap(visit: Visit, name: string) {
  await visit.button(name).click();
  await eventually(async () => (await visit.painted(canvasOf(visit), "map-free")).count > 5000);
  return sides(visit);
}

const showsSides = (visit: Visit, wanted: number[]) =>
  eventually(async () => String(await sides(visit)) === String(wanted), `the sides ${wanted}`);

/** Gives what turns a place into a pixel, going by the coordinates shown under the pointer. */
async function survey(visit: Visit) {
  const readout = visit.page.locator(".map-pointer");
  const placeAt = async (position) => {
    await visit.page.mouse.move(0, 0);
    await readout.waitFor({ state: "detached" });
    await canvasOf(visit).hover({ position });
    return (await readout.innerText())
      .replaceAll("−", "-")
      .match(/-?[\d.]+/g)
      .map(Number);
  };
  const [[west, north], [east]] = [
    await placeAt({ x: 20, y: 200 }),
    await placeAt({ x: 500, y: 200 }),
  ];
  const scale = 480 / (east - west);
  return ({ x, y }) => ({ x: 20 + (x - west) * scale, y: 200 - (y - north) * scale });
}

const tipOf = ({ x, y, theta, range }) => ({
  x: x + range * Math.cos(theta),
  y: y + range * Math.sin(theta),
});

consoleTests("sonar", {
  async "the three maps differ, and a wipe shows two of them at once"(visit) {
    const { page } = visit;
    const asked: string[] = [];
    page.on("request", (request) => asked.push(request.url()));
    await openCorridor(visit);
    assert(!asked.some((url) => url.includes("/occupancy-")));
    const evidential = await showMap(visit, MAPS[2]);
    const independent = await showMap(visit, MAPS[1]);
    const regions = await showMap(visit, MAPS[0]);
    assert.equal(new Set([...regions, ...independent, ...evidential]).size, 6);

    await visit.button("Compare").click();
    await showsSides(visit, [regions[0], independent[1]]);
    await page.getByLabel("Right map").selectOption({ label: MAPS[2] });
    await showsSides(visit, [regions[0], evidential[1]]);
    await page.getByLabel("Left map").selectOption({ label: MAPS[2] });
    await showsSides(visit, [evidential[0], regions[1]]);
    assert.match(page.url(), /layer=occupancy-evidential&versus=occupancy(&|$)/);

    const divider = page.getByRole("slider", { name: "Divider" });
    await divider.press("End");
    await showsSides(visit, evidential);
    await divider.press("PageDown");
    await divider.press("ArrowLeft");
    await page.locator("[aria-valuenow='88']").waitFor();
    await divider.hover();
    await page.mouse.down();
    await page.mouse.move(0, 300, { steps: 3 });
    await page.mouse.up();
    await showsSides(visit, regions);

    await visit.button("Entropy").click();
    await divider.waitFor({ state: "detached" });
  },

  async "dropouts are tinted in both themes, and pointing at one shows its cone"(visit) {
    const readings = await openCorridor(visit);
    const tinted = async () => (await visit.painted(canvasOf(visit), "map-dropout")).count;
    assert.equal(await tinted(), 0);
    await visit.page.getByLabel("Tint dropouts").check();
    await shows(visit.page.getByLabel("Legend"), /Likely dropout/);
    const recent = await eventually(tinted);
    await visit.region("Sonar").getByRole("button", { name: "All" }).click();
    await eventually(async () => (await tinted()) > recent);
    await visit.page.emulateMedia({ colorScheme: "dark" });
    await eventually(async () => (await tinted()) > recent);

    // The dropout in view whose mark stands furthest from any other.
    const pixelOf = await survey(visit);
    const { width, height } = await canvasOf(visit).boundingBox();
    const marks = readings.map((reading) => ({ reading, ...pixelOf(tipOf(reading)) }));
    const room = (mark) =>
      Math.min(
        ...marks.map((other) =>
          other === mark ? Infinity : Math.hypot(other.x - mark.x, other.y - mark.y),
        ),
      );
    const [{ reading, x, y }] = marks
      .filter(({ x, y }) => x > 0 && x < width - 60 && y > 0 && y < height)
      .filter(({ reading }) => reading.echo && reading.p_dropout > 0.9)
      .sort((a, b) => room(b) - room(a));
    const marksAlone = await tinted();
    await canvasOf(visit).hover({ position: { x, y } });
    const { sensor, t, range, p_dropout } = reading;
    const facts = [
      sensor,
      `t = ${t.toFixed(1)} s`,
      "Range",
      `${range.toFixed(2)} m`,
      "Dropout",
      percent(p_dropout),
    ];
    await shows(visit.region("Reading"), new RegExp(facts.join("\\s+")));
    await eventually(async () => (await tinted()) > marksAlone);

    await canvasOf(visit).click({ position: { x, y } });
    await visit.page.getByLabel("Tint dropouts").hover();
    await shows(visit.region("Reading"), new RegExp(sensor));
    await visit.page.getByLabel("Tint dropouts").uncheck();
    await visit.region("Reading").waitFor({ state: "detached" });
    await eventually(async () => (await tinted()) === 0);
  },

  async "the list gives each sensor's latest reading, and follows the one picked"(visit) {
    const readings = await openCorridor(visit);
    const last = readings.filter(({ t }) => t === readings.at(-1).t);
    assert.equal(last.length, 16);
    const rowOf = (sensor) => visit.region("Sonar").getByRole("row", { name: sensor });
    for (const { sensor, echo, range, p_dropout, rate } of last) {
      const cells = [echo ? `${range.toFixed(2)} m` : "No echo", percent(p_dropout), percent(rate)];
      await shows(rowOf(sensor), new RegExp(cells.join("\\s+")));
    }

    // The sensor on the left, whose cone runs from the rover north to the wall.
    const left = last.find(({ sensor }) => sensor === "sonar04");
    const pixelOf = await survey(visit);
    await visit.button("sonar04").press("Enter");
    await shows(visit.region("Reading"), /sonar04/);
    const cone = await eventually(async () => {
      const found = await visit.painted(canvasOf(visit), "map-echo");
      return found.count > 0 && found;
    });
    assertNear(cone.top, pixelOf(tipOf(left)).y, 4);
    assertNear((cone.left + cone.right) / 2, pixelOf(tipOf(left)).x, 4);

    await visit.station.push("hall", "bat", [{ t: 20, ranges: { sonar04: "inf" } }]);
    await shows(rowOf("sonar04"), /No echo/);
    await shows(visit.region("Reading"), /t = 20.0 s\s+Range\s+No echo in 4.00 m/);
  },

  async "the maps on show and the dropouts can be exported"(visit) {
    await openCorridor(visit);
    await visit.button("Dempster-Shafer").click();
    await visit.button("Compare").click();
    await visit.manage("Export");
    const exports = {
      "Dempster-Shafer as PNG": "/sessions/hall/maps/occupancy-evidential.png?legend=true",
      "Regions as JSON": "/sessions/hall/maps/occupancy.json",
      "Dropouts as CSV": `${ROVER}/series/dropouts.csv`,
    };
    for (const [label, path] of Object.entries(exports)) {
      const saving = visit.page.waitForEvent("download");
      await visit.region("Export").getByLabel(label).click();
      const response = await visit.station.request("GET", path);
      assert.equal(response.status, 200);
      assert.deepEqual(
        readFileSync(await (await saving).path()),
        Buffer.from(await response.arrayBuffer()),
      );
    }
  },

  async "a session without a sonar offers none of this, whatever the address asks"(visit) {
    await visit.station.push("yard", "r1", roundRoom({ x: 0, y: 0, radius: 3 }));
    await visit.open("yard&layer=occupancy-evidential&versus=occupancy&dropouts=all");
    await visit.page.getByRole("button", { name: "Occupancy", pressed: true }).waitFor();
    const absent = [
      visit.button("Compare"),
      visit.region("Sonar"),
      visit.page.getByRole("slider", { name: "Divider" }),
    ];
    for (const part of absent) assert.equal(await part.count(), 0);
  },
});
