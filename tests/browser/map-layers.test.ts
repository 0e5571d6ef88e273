// The map's layers, readout, ruler and camera, and what it fetches.
import assert from "node:assert/strict";
import { valueAt } from "../support/maps";
import { assertNear } from "../support/numbers";
import { scanFrom } from "../support/room";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { roundRoom } from "./scenes";

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const readoutOf = (visit: Visit) => visit.page.locator(".map-pointer");
const count = async (visit: Visit, colour: string, leastAlpha?: number) =>
  (await visit.painted(canvasOf(visit), colour, leastAlpha)).count;
const addressed = (visit: Visit, pattern: RegExp) =>
  eventually(async () => pattern.test(visit.page.url()), `the address ${pattern}`);
const literally = (text: string) => text.replaceAll("-", "−").replace(/[.()]/g, "\\$&");

/** Goes there as a link from a colleague would. */
const go = (visit: Visit, rest: string) =>
  visit.page.evaluate((hash) => void (location.hash = hash), `session=yard&${rest}`);

consoleTests("the map's layers", {
  async "the values under the pointer are those of the exported cells"(visit) {
    const { station, page } = visit;
    await station.call("PUT", "/sessions/yard", { origin: { lat: -33, lon: 151 } });
    const poses = [0, 1, 2, 3].map((x) => ({ x: x - 1, y: x / 2, theta: x }));
    await station.push(
      "yard",
      "r1",
      poses.map((pose, t) => ({ t, pose, scans: scanFrom(pose, 90), fields: { damp: t - 1.7 } })),
    );
    const [occupancy, entropy, mean, variance] = await Promise.all(
      ["occupancy", "entropy", "field-damp", "field-damp-variance"].map((layer) =>
        station.call("GET", `/sessions/yard/maps/${layer}.json?settled=true`),
      ),
    );
    const layers = "layers=occupancy:50,entropy:30,field-deviation.damp:20";
    await visit.open(`yard&${layers}`);
    // A wall, and floor on each side of the borders between tiles.
    for (const [x, y] of [
      [-2.04, 0.04],
      [-0.04, -0.04],
      [0.04, 0.04],
      [1.26, 2.33],
    ]) {
      await go(visit, `${layers}&camera=${x},${y},400`);
      await canvasOf(visit).hover();
      const at = (map) => literally(String(valueAt(map, x, y) ?? "unknown"));
      const lines = [
        `Occupancy ${at(occupancy)}`,
        `Entropy ${at(entropy)} bit`,
        `σ of damp \\S+ \\(variance ${at(variance)}\\)`,
        `damp ${at(mean)}$`,
      ];
      await shows(readoutOf(visit), new RegExp(lines.join("\\s+")));
    }

    // The station projects this fix, and the console must find it again.
    await station.push("yard", "far", [{ t: 0, gnss: { lat: -33.02, lon: 151.03 } }]);
    const { state } = await station.call("GET", "/sessions/yard/rovers/far?settled=true");
    await go(visit, `camera=${state.pose.x},${state.pose.y},400`);
    await shows(readoutOf(visit), /33\.020000° S, 151\.030000° E/);
    await page.mouse.move(0, 0);
    await readoutOf(visit).waitFor({ state: "detached" });
  },

  async "layers show together, each at the opacity that the address holds"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", roundRoom({ x: 0, y: 0, radius: 4 }));
    await station.call("POST", "/sessions/yard/hazards", { x: 2, y: 0 });
    await visit.open("yard");
    await eventually(async () => (await count(visit, "warning")) > 100);
    await visit.button("Layers").click();
    await page.getByRole("checkbox", { name: "Hazards" }).press("Space");
    await eventually(async () => (await count(visit, "warning")) === 0);
    await page.getByRole("checkbox", { name: "Entropy" }).check();
    await page.getByLabel("Opacity of Entropy").press("ArrowLeft");
    await addressed(visit, /layers=hazards:0,entropy:50/);

    await page.reload();
    await shows(page.getByRole("list", { name: "Legend" }), /Obstacle.*1 bit, unknown$/s);
    const cornerAlpha = () =>
      canvasOf(visit).evaluate(
        (canvas: HTMLCanvasElement) => canvas.getContext("2d").getImageData(3, 3, 1, 1).data[3],
      );
    await eventually(async () => Math.abs((await cornerAlpha()) - 128) < 12, "half of entropy");
    await eventually(async () => (await count(visit, "map-free", 250)) > 20_000);
  },

  async "only the tiles that changed travel, and those that go are wiped"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", roundRoom({ x: 3, y: 3, radius: 2 }));
    await station.call("GET", "/sessions/yard/rovers/r1?settled=true");
    await visit.open("yard&camera=0,0,20");
    const floor = () => visit.painted(canvasOf(visit), "map-free");
    const spans = (test) => eventually(() => floor().then(({ top, bottom }) => test(bottom - top)));
    await spans((height) => height > 60 && height < 90);

    const grown = page.waitForResponse(
      async (reply) => reply.url().endsWith("/tiles") && (await reply.json()).tiles.length > 1,
    );
    await station.push("yard", "r2", roundRoom({ x: -3, y: -3, radius: 1.5 }));
    const { tiles } = await (await grown).json();
    const listed = tiles.map(({ x, y, data }) => [x, y, Boolean(data)]);
    assert.deepEqual(listed, [
      [-1, -1, true],
      [0, 0, false],
    ]);
    await spans((height) => height > 170 && height < 200);
    await station.call("DELETE", "/sessions/yard/rovers/r2");
    await spans((height) => height > 60 && height < 90);
  },

  async "keys alone measure and follow, and the address keeps the camera"(visit) {
    const { page, station } = visit;
    const fix = (t, x, y) => ({ t, pose: { x, y, theta: 0 } });
    await station.push("yard", "r1", [fix(0, 5, 5)]);
    await visit.open("yard&camera=0,0,80");
    const entries = await page.evaluate(() => history.length);
    await visit.button("Ruler").press("Enter");
    const keys = "Enter Right Right Right Up Up Up Up Enter Left Enter".split(" ");
    for (const key of keys) await page.keyboard.press(key === "Enter" ? key : `Arrow${key}`);
    await shows(visit.region("Map"), /6\.00 m\. Escape ends/);
    await shows(readoutOf(visit), /^x 2\.00 m, y 4\.00 m/);
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Ruler", pressed: false }).waitFor();
    await addressed(visit, /camera=2,4,80($|&)/);

    await visit.button("Follow r1").press("Enter");
    await canvasOf(visit).press("+");
    await station.push("yard", "r1", [fix(1, 9, 7)]);
    await shows(readoutOf(visit), /^x 9\.00 m, y 7\.00 m/);
    await addressed(visit, /,120,follow/);
    await canvasOf(visit).press("ArrowLeft");
    await addressed(visit, /camera=8\.333,7,120($|&)/);
    assert.equal(await page.evaluate(() => history.length), entries);
  },

  async "a finger's tap leaves the readout on show"(visit) {
    await visit.station.push("yard", "r1", roundRoom({ x: 0, y: 0, radius: 4 }));
    await visit.open("yard&camera=0,0,50");
    const { x, y, width, height } = await canvasOf(visit).boundingBox();
    const devtools = await visit.page.context().newCDPSession(visit.page);
    const touch = (type, touchPoints) =>
      devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", [{ x: x + width / 2 + 100, y: y + height / 2 }]);
    await touch("touchEnd", []);
    await shows(readoutOf(visit), /Occupancy 0\.\d+/);
    assertNear(Number(/[\d.]+/.exec(await readoutOf(visit).innerText())), 2, 0.03);
  },

  async "a past moment shows the map and the trail as far as they had come"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", [
      // The trail starts off the floor, where its colour is pure.
      { t: 0, pose: { x: -10, y: 0, theta: 0 } },
      ...roundRoom({ x: -6, y: 0, radius: 2, from: 5 }),
      ...roundRoom({ x: 0, y: 0, radius: 2, from: 10 }),
      ...roundRoom({ x: 6, y: 0, radius: 2, from: 20 }),
    ]);
    await station.call("GET", "/sessions/yard/rovers/r1?settled=true");
    await visit.open("yard&camera=0,0,25");
    const spans = (colour: string, metres: number) =>
      eventually(async () => {
        const { left, right } = await visit.painted(canvasOf(visit), colour, 80);
        return Math.abs((right - left) / 25 - metres) < 1;
      }, `${metres} m of ${colour}`);
    await spans("rover-0", 16);
    const asked: string[] = [];
    page.on("request", (request) => asked.push(request.url()));

    await go(visit, "camera=0,0,25&at=15");
    await spans("rover-0", 10);
    await spans("map-free", 10);
    assert(!asked.some((url) => url.includes("/series/pose")));
    await go(visit, "camera=0,0,25");
    await spans("rover-0", 16);
    await spans("map-free", 16);
  },
});
