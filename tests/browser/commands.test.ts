import assert from "node:assert/strict";
import { consoleTests, shows, type Visit } from "./browser";

const ROVERS = "/sessions/yard/rovers";

async function prepareFleet({ station }: Visit) {
  for (const name of ["r1", "r2"])
    await station.call("PUT", `${ROVERS}/${name}`, { silent_after: 3600 });
}

async function holds({ station }: Visit) {
  const { items } = await station.call("GET", ROVERS);
  return items.map(({ state }) => state.hold?.reason ?? null);
}

consoleTests("commands", {
  async "one rover or all are stopped and resumed, and keep their tasks"(visit) {
    await prepareFleet(visit);
    await visit.station.call("PUT", `${ROVERS}/r1/task`, { kind: "goto", x: 3, y: 0 });
    await visit.open("yard");
    await visit.button("Stop").click();
    await shows(visit.region("Task"), /Go to .*\s+Suspended\s+Held: stopped by admin/);
    assert.deepEqual(await holds(visit), ["stopped", null]);
    await visit.button("Resume").click();
    await visit.button("Resume all").waitFor({ state: "detached" });
    await shows(visit.region("Task"), /Go to .*\s+(Running|Waiting)/);

    await visit.button("Stop all").click();
    await shows(visit.region("Fleet"), /r1.*Held: stopped by admin.*r2.*Held: stopped by admin/s);
    await visit.button("Resume all").click();
    await visit.button("Resume all").waitFor({ state: "detached" });
    await shows(visit.region("Fleet"), /^(?!.*Held)/s);
    assert.deepEqual(await holds(visit), [null, null]);
  },

  async "an operator's own command is followed to its answer, or cancelled"(visit) {
    const { page, station } = visit;
    const markup = '<b id="smuggled">jammed</b>';
    await prepareFleet(visit);
    await visit.open("yard");
    const panel = await visit.inspect("Commands");
    const send = async (kind: string, given: string, to = "r1") => {
      await page.getByLabel("Kind").fill(kind);
      await page.getByLabel("Arguments").fill(given);
      await visit.button(`Send to ${to}`).click();
    };
    visit.allowFailedRequests();
    await send("photo", "{zoom");
    await shows(panel.getByRole("alert"), /not JSON/);
    await send("two words", "");
    await shows(panel.getByRole("alert"), /kind/i);

    await send("photo", JSON.stringify({ label: markup }));
    await shows(panel, /1 unanswered.*photo\s+to r1.*Queued by admin/s);
    const [command] = (await station.push("yard", "r1", [{ t: 0, wheel: { v: 0 } }])).commands;
    assert.deepEqual(command.arguments, { label: markup });
    const answer = { status: "failed", detail: markup };
    await station.call("PATCH", `${ROVERS}/r1/commands/${command.id}`, answer);
    await shows(panel, /Queued by admin.*Delivered.*Failed by admin\s+<b id="smuggled">jammed/s);
    assert.equal(await page.locator("#smuggled").count(), 0);

    await visit.button("Every rover").click();
    await send("beep", "", "every rover");
    const last = panel.getByRole("listitem", { name: "Command" }).filter({ hasText: "to r2" });
    await last.getByRole("button", { name: "Cancel" }).click();
    await shows(last, /Cancelled by admin/);
    await shows(panel, /1 unanswered/);
  },

  async "a viewer pages through the history, and can send nothing"(visit) {
    await prepareFleet(visit);
    await visit.station.call("POST", `${ROVERS}/r1/commands`, { kind: "stop" });
    for (let i = 0; i < 20; i++)
      await visit.station.call("POST", `${ROVERS}/r1/commands`, { kind: "beep" });
    await visit.openAsViewer("yard");
    const panel = await visit.inspect("Commands");
    await visit.button("Older").click();
    await shows(panel, /^(?!.*beep).*stop\s+to r1/s);
    const controls = visit.page.getByRole("button", { name: /^(Stop|Resume|Send|Cancel)/ });
    assert.equal(await controls.count(), 0);
  },
});
