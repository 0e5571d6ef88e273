import assert from "node:assert/strict";
import { eventually } from "../support/station";
import { consoleTests, type Visit } from "./browser";
import { roundRoom } from "./scenes";

const ROOM = { x: 20, y: -10, radius: 4 };

const canvasOf = (visit: Visit) => visit.region("Map").locator("canvas");
const near = (value, wanted, slack) => Math.abs(value - wanted) <= slack;

/** Waits until the walls, as painted, satisfy `test`. In pixels. */
function walls(visit: Visit, test = (found) => found.width > 0) {
  return eventually(async () => {
    const { count, left, right, top, bottom } = await visit.painted(
      canvasOf(visit),
      "map-occupied",
    );
    const found = { left, top, width: right - left, x: (left + right) / 2, y: (top + bottom) / 2 };
    // A rover's label has the walls' colour, but is far smaller than any room.
    return count > 0 && bottom - top > 100 && test(found) && found;
  }, `walls with ${test}`);
}

/** Points at a pixel of the map, and gives the coordinates that are then shown. */
async function pointAt(visit: Visit, { x, y }) {
  const readout = visit.page.locator(".map-pointer");
  await visit.page.mouse.move(0, 0);
  await readout.waitFor({ state: "detached" });
  await canvasOf(visit).hover({ position: { x, y } });
  const numbers = (await readout.innerText()).replaceAll("−", "-").match(/-?[\d.]+/g);
  return { x: Number(numbers[0]), y: Number(numbers[1]) };
}

async function openRoom(visit: Visit) {
  await visit.station.push("yard", "r1", roundRoom(ROOM));
  await visit.open("yard");
  return walls(visit);
}

consoleTests("the map", {
  async "walls are painted where they stand, in both themes, and new ones follow"(visit) {
    const room = await openRoom(visit);
    const west = await pointAt(visit, { x: room.left, y: room.y });
    const north = await pointAt(visit, { x: room.x, y: room.top });
    assert(near(west.x, 16, 0.2) && near(west.y, -10, 0.2), JSON.stringify(west));
    assert(near(north.x, 20, 0.2) && near(north.y, -6, 0.2), JSON.stringify(north));

    await visit.page.emulateMedia({ colorScheme: "dark" });
    await eventually(async () => (await visit.painted(canvasOf(visit), "map-free")).count > 50_000);
    await walls(visit, ({ left, width }) => near(left, room.left, 2) && near(width, room.width, 2));

    // To the north-east and smaller, so that a mirrored picture would show.
    await visit.station.push("yard", "r1", roundRoom({ x: 32, y: -5, radius: 2, from: 2 }));
    await eventually(async () => {
      const { left, width, top } = await walls(visit);
      const corner = await pointAt(visit, { x: left + width, y: top });
      return near(corner.x, 34, 0.2) && near(corner.y, -3, 0.2);
    }, "the second room's walls");
  },

  async "dragging, the wheel, keys and buttons move it, and fitting brings it back"(visit) {
    const { mouse, keyboard } = visit.page;
    const room = await openRoom(visit);
    const box = await canvasOf(visit).boundingBox();

    await mouse.move(box.x + 100, box.y + 100);
    await mouse.down();
    await mouse.move(box.x + 160, box.y + 120, { steps: 3 });
    await mouse.up();
    await walls(visit, ({ x, y }) => near(x, room.x + 60, 2) && near(y, room.y + 20, 2));

    await keyboard.press("ArrowRight");
    await walls(visit, ({ x }) => near(x, room.x - 20, 2));

    const spot = { x: 300, y: 200 };
    const before = await pointAt(visit, spot);
    await mouse.wheel(0, 200);
    await walls(visit, ({ width }) => width < room.width * 0.8);
    assert.deepEqual(await pointAt(visit, spot), before);

    await keyboard.press("f");
    await walls(visit, ({ x, width }) => x === room.x && width === room.width);
    await visit.button("Zoom out").click();
    await walls(visit, ({ width }) => near(width, room.width / 1.5, 3));
    await visit.button("Fit everything").click();
    await walls(visit, ({ width }) => width === room.width);
  },

  async "two fingers pinch it"(visit) {
    const room = await openRoom(visit);
    const devtools = await visit.page.context().newCDPSession(visit.page);
    const box = await canvasOf(visit).boundingBox();
    const touch = (type, reaches) =>
      devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: reaches.map((reach, id) => ({ id, x: box.x + room.x + reach, y: 300 })),
      });
    await touch("touchStart", [-160, 160]);
    await touch("touchMove", [-80, 80]);
    await touch("touchEnd", []);
    await walls(visit, ({ x, width }) => near(width, room.width / 2, 3) && near(x, room.x, 2));
  },

  async "a late record bends the trail, and a click chooses a rover"(visit) {
    const fix = (t, x, y) => ({ t, pose: { x, y, theta: 0 } });
    await visit.station.push("yard", "a", [fix(0, -10, 0), fix(2, 10, 0)]);
    await visit.station.push("yard", "b", [fix(0, 0, -3)]);
    await visit.open("yard");
    const trail = () => visit.painted(canvasOf(visit), "rover-0", 80);
    const straight = await eventually(async () => {
      const found = await trail();
      return found.right - found.left > 400 && found;
    });
    assert(straight.bottom - straight.top < 40);

    await visit.station.push("yard", "a", [fix(1, 0, 5)]);
    await eventually(() => trail().then(({ top, bottom }) => bottom - top > 100));

    const { left, right, top, bottom } = await visit.painted(canvasOf(visit), "rover-1");
    await canvasOf(visit).click({ position: { x: (left + right) / 2, y: (top + bottom) / 2 } });
    await visit.region("Rover b").waitFor();
  },
});
