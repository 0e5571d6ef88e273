import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { driving, eventually } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { gettingStuck } from "./scenes";

const titled = ({ page }: Visit, title: string) =>
  eventually(async () => (await page.title()) === title, `the title "${title}"`);

async function storedEntrapment({ station }: Visit) {
  const { items } = await station.call("GET", "/sessions/yard/alerts");
  return items.find(({ kind }) => kind === "entrapment");
}

/** Rovers that do not fall silent, however slowly the test runs. */
async function describeFleet({ station }: Visit, names: string[], session = {}) {
  await station.call("PUT", "/sessions/yard", session);
  for (const name of names)
    await station.call("PUT", `/sessions/yard/rovers/${name}`, { silent_after: 3600 });
}

const entrapmentRow = (visit: Visit) =>
  visit.region("Alerts").getByRole("listitem").filter({ hasText: "Entrapment" });

consoleTests("alerts", {
  async "complaint 9: a live alert is acknowledged with a reason, taken back and ended"(visit) {
    const { station, banner } = visit;
    await describeFleet(visit, ["r1", "r2"]);
    await visit.open("yard");
    await station.push("yard", "r2", gettingStuck());
    await titled(visit, "(1) yard · Cairn");
    await banner.getByRole("button", { name: "Entrapment · r2" }).click();
    await shows(visit.region("Rover r2"), /r2\s+Entrapped/);

    await banner.getByLabel("Comment").fill("Backing out");
    await visit.page.keyboard.press("Enter");
    await shows(entrapmentRow(visit), /Open[\s\S]*Acknowledged by admin[\s\S]*Backing out/);
    await titled(visit, "yard · Cairn");
    assert.equal(await banner.innerText(), "");
    assert.equal((await storedEntrapment(visit)).acknowledged.comment, "Backing out");

    await visit.button("Undo").click();
    await shows(banner, /Entrapment · r2/);
    assert.equal((await storedEntrapment(visit)).acknowledged, null);

    await station.push("yard", "r2", driving(20, 15));
    await shows(entrapmentRow(visit), /Recovered · Ended after \d+ s/);
    await titled(visit, "yard · Cairn");
  },

  async "an alert gives its grounds, and is shelved, cleared and restored on the record"(visit) {
    const { page, station, banner } = visit;
    await describeFleet(visit, ["r1"]);
    await station.push("yard", "r1", gettingStuck());
    await visit.open("yard");
    const row = entrapmentRow(visit);
    await shows(banner, /critical\s+Entrapment/i);
    await shows(row, /Critical[\s\S]*wheels ran at 0\.25 m\/s while the rover made 0\.00 m\/s/);
    await visit.button("Details").click();

    await visit.button("Shelve…").click();
    await page.getByLabel("Shelve for").selectOption("15 min");
    await visit.button("Shelve").click();
    await shows(row, /Shelved by admin, until/);
    assert.equal(await banner.innerText(), "");
    const { shelved } = await storedEntrapment(visit);
    assert.equal(Math.round(shelved.until - shelved.at), 900);
    await visit.button("Unshelve").click();
    await shows(banner, /Entrapment/);

    await visit.button("Clear…").click();
    await page.keyboard.type("On the test stand\n");
    await shows(row, /Cleared by admin[\s\S]*On the test stand/);
    await titled(visit, "yard · Cairn");
    await visit.button("Restore").click();
    await shows(banner, /Entrapment/);
    await shows(
      row.getByRole("list", { name: "Audit trail" }),
      /Raised\n.*Shelved by admin.*Unshelved by admin.*Cleared by admin\s+On the test.*Restored/s,
    );
  },

  async "an admin sets a webhook, sees it fail and then deliver, and removes it"(visit) {
    const { page, station } = visit;
    let status = 503;
    const receiver = createServer((_, response) => response.writeHead(status).end());
    await once(receiver.listen(0, "127.0.0.1").unref(), "listening");
    await describeFleet(visit, []);
    await visit.open("yard");
    visit.allowFailedRequests();
    const panel = await visit.manage("Webhook");
    await page.getByLabel("URL").fill("nowhere");
    await visit.button("Save").click();
    await shows(panel.getByRole("alert"), /url/i);

    await page
      .getByLabel("URL")
      .fill(`http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`);
    await page.getByLabel("Secret").fill("a long random text");
    await panel.getByRole("combobox").selectOption("critical");
    await visit.button("Save").click();
    await shows(panel, /with a secret\s+Delivered\s+Nothing yet/);
    assert.equal((await station.call("GET", "/webhook")).severity, "critical");
    await visit.button("Send a test").click();
    await shows(panel, /1 message\s+Not delivered after .*503/);
    status = 204;
    await shows(panel, /Last at .*\s+Waiting\s+0 messages/);
    await visit.button("Remove").click();
    await shows(panel, /None/);
    receiver.close();
  },

  async "markup in titles, names and comments stays text"(visit) {
    const { page, station } = visit;
    const markup = '<img src="x" id="smuggled"><b>&amp;</b>';
    await describeFleet(visit, ["r1"], { title: markup });
    await station.push("yard", "r1", gettingStuck());
    const { token } = await station.call("POST", "/tokens", { name: markup, role: "operator" });
    await visit.open("", token);
    await page.getByRole("link", { name: markup }).click();

    await entrapmentRow(visit).getByRole("button", { name: "Acknowledge…" }).click();
    await entrapmentRow(visit).getByLabel("Comment").fill(markup);
    await page.keyboard.press("Enter");
    await entrapmentRow(visit).getByText(markup, { exact: true }).waitFor();
    await entrapmentRow(visit).getByText(`Acknowledged by ${markup}`).waitFor();
    await titled(visit, `${markup} · Cairn`);
    assert.equal(await page.locator("#smuggled, b").count(), 0);
  },

  async "a viewer sees alerts but no way to change them"(visit) {
    const { page, station } = visit;
    await describeFleet(visit, ["r1"]);
    await station.push("yard", "r1", gettingStuck());
    const { token } = await station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await visit.open("yard", token);
    const controls = page
      .getByRole("button", { name: /Acknowledge|Undo|Shelve|Clear/ })
      .or(page.getByLabel("Comment"));
    await shows(visit.banner, /Entrapment · r1/);
    assert.equal(await controls.count(), 0);

    const { id } = await storedEntrapment(visit);
    await station.call("POST", `/sessions/yard/alerts/${id}/acknowledge`, { comment: "Seen" });
    await shows(entrapmentRow(visit), /Seen/);
    await visit.button("Manage").click();
    await visit.button("Export").waitFor();
    assert.equal(await visit.button("Webhook").count(), 0);
    assert.equal(await controls.count(), 0);
  },
});
