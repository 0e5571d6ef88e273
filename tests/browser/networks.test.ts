import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { motorNetwork, sprawlingNetwork } from "./scenes";

const ROVER = "/sessions/yard/rovers/r1";

const node = ({ page }: Visit, name: string) => page.getByRole("group", { name, exact: true });
const state = (visit: Visit, of: string, name: string) =>
  node(visit, of).getByRole("button", { name });
const follow = ({ page }: Visit, name: string) =>
  page.getByRole("link", { name, exact: true }).click();

async function upload(visit: Visit, name: string, text: string) {
  const file = { name, mimeType: "text/plain", buffer: Buffer.from(text) };
  await visit.page.getByLabel("File").setInputFiles(file);
  await visit.button("Upload").click();
}

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

consoleTests("networks", {
  async "a file is refused with its fault, or stored, downloaded and deleted"(visit) {
    const { page, station } = visit;
    await visit.open();
    await follow(visit, "Networks");
    visit.allowFailedRequests();
    const broken = "network a {}\nprobability ( ghost ) { table 1; }";
    const { detail } = await station.refusal("PUT", "/networks/broken", broken);
    await upload(visit, "broken.bif", broken);
    assert((await page.getByRole("alert").innerText()).includes(detail.slice(1)));

    await upload(visit, "my motor.json", JSON.stringify(motorNetwork));
    await shows(page.getByRole("table"), /my-motor\s+3/);
    for (const format of ["bif", "xmlbif", "xbn", "json"]) {
      const saved = page.waitForEvent("download");
      await page.getByLabel(`my-motor as ${format}`).click();
      const text = readFileSync(await (await saved).path(), "utf8");
      assert.equal(text, await station.text("GET", `/networks/my-motor.${format}`));
    }

    page.once("dialog", (dialog) => dialog.accept());
    await visit.button("Delete my-motor").click();
    await shows(page.getByRole("main"), /No Bayesian networks/);
    assert.equal(await station.status("GET", "/networks/my-motor"), 404);
  },

  async "a viewer sets evidence, is told when it is impossible, and can change nothing"(visit) {
    const { page, station } = visit;
    await station.call("PUT", "/networks/motor", motorNetwork);
    const { token } = await station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await visit.open("", token);
    await follow(visit, "Networks");
    await page.getByRole("table").waitFor();
    assert.equal(await page.getByRole("main").getByRole("button").count(), 0);

    await follow(visit, "motor");
    await shows(node(visit, "fault"), /classification[\s\S]*yes\s+10%/);
    await state(visit, "smoke", "<b>seen</b>").press("Enter");
    await shows(node(visit, "fault"), /yes\s+100%/);
    await shows(visit.region("Network motor"), /smoke = <b>seen<\/b>\s+P\(evidence\) = 0\.0500/);

    visit.allowFailedRequests();
    await state(visit, "fault", "no").click();
    await shows(page.getByRole("alert"), /impossible/);
    await shows(node(visit, "current"), /high\s+–/);
    await state(visit, "smoke", "seen").click();
    await shows(node(visit, "current"), /high\s+5%/);
    assert.equal(await page.getByRole("alert").count(), 0);
  },

  async "an attached network follows telemetry, takes what-ifs, and names its alert"(visit) {
    const { station } = visit;
    await station.call("PUT", "/networks/motor", motorNetwork);
    await station.call("PUT", "/sessions/yard", {});
    await station.call("PUT", ROVER, { radius: 0.7, silent_after: 3600 });
    await station.push("yard", "r1", [{ t: 0, values: { current: 1 } }]);
    await visit.open("yard");
    await visit.button("Attached network").click();
    await visit.button("Attach to r1").click();
    await shows(node(visit, "current"), /Observed\s+low\s+100%/);
    await shows(node(visit, "fault"), /yes\s+1%/);

    await state(visit, "smoke", "absent").click();
    await shows(node(visit, "smoke"), /What if\s+absent\s+100%/);
    await station.push("yard", "r1", [{ t: 1, values: { current: 3 } }]);
    await shows(node(visit, "fault"), /yes\s+50%/);
    await visit.button("Clear what-if").click();
    await shows(node(visit, "fault"), /yes\s+67%/);

    await visit.button("Map").click();
    await visit.banner.getByRole("button", { name: "fault · r1" }).click();
    await visit.button("Detach from r1").click();
    await shows(visit.page.getByRole("main"), /No network is attached to r1/);
    const { network, radius } = await station.call("GET", ROVER);
    assert.deepEqual([network ?? null, radius], [null, 0.7]);
  },

  async "200 nodes lie clear of each other, after their parents, and can be reached"(visit) {
    const { page, station } = visit;
    const network = sprawlingNetwork(200);
    await station.call("PUT", "/networks/sprawl", network);
    await visit.open();
    await page.goto(`${station.url}/#page=networks&network=sprawl`);
    await page.getByLabel("Find a node").waitFor();
    const measure = () =>
      page.locator(".node").evaluateAll((cards) =>
        cards.map((card) => ({
          ...card.getBoundingClientRect().toJSON(),
          name: card.ariaLabel,
          clipped: card.scrollHeight > card.clientHeight,
        })),
      );
    const boxes = await measure();
    const boxOf = (name) => boxes.find((box) => box.name === name);
    for (const { name, parents } of network.nodes) {
      const box = boxOf(name);
      assert(!box.clipped, `${name} is cut off`);
      assert(!boxes.some((other) => other !== box && overlap(box, other)), `${name} is covered`);
      assert(
        parents.every((parent) => boxOf(parent).right < box.left),
        `${name} is too early`,
      );
    }

    const pane = await page.getByLabel("Graph of sprawl").boundingBox();
    const inView = ({ top, bottom }) => top >= pane.y && bottom <= pane.y + pane.height;
    const hidden = boxes.find((box) => !inView(box)).name;
    await page.getByLabel("Find a node").selectOption(hidden);
    const found = await eventually(async () =>
      (await measure()).find((box) => box.name === hidden && inView(box)),
    );
    await page.mouse.move(found.x + 20, found.y + 10);
    await page.mouse.down();
    await page.mouse.move(found.x + 20, found.y + 10 + (boxOf(hidden).y < found.y ? -30 : 30));
    await page.mouse.up();
    await eventually(async () =>
      (await measure()).some(({ name, y }) => name === hidden && y !== found.y),
    );
  },
});
