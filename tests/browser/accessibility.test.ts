import assert from "node:assert/strict";
import axe from "axe-core";
import { driveAmong, scatteredLandmarks, sightedRover } from "../support/landmarks";
import { fleetOf } from "../support/rescue";
import { consoleTests, type Visit } from "./browser";
import { motorNetwork } from "./scenes";

const PATIENT = { silent_after: 3600 };

/** The serious and critical findings. Only colours differ in the dark, so only they are tried again. */
async function findings({ page }: Visit, view: string) {
  const found = await page.evaluate(async () => {
    const { run } = (window as unknown as { axe: typeof axe }).axe;
    const lines = [];
    for (const theme of ["dark", "light"]) {
      document.documentElement.dataset.theme = theme;
      const runOnly = theme === "dark" ? ["color-contrast", "link-in-text-block"] : undefined;
      const { violations } = await run({ resultTypes: ["violations"], preload: false, runOnly });
      for (const { id, impact, nodes } of violations)
        if (impact === "serious" || impact === "critical")
          lines.push(...nodes.map(({ html }) => `${theme}, ${id}: ${html.slice(0, 150)}`));
    }
    return lines;
  });
  return found.map((line) => `${view}, ${line}`);
}

consoleTests("accessibility", {
  async "axe-core finds nothing serious in the main views, in either theme"(visit) {
    const { page, station } = visit;
    await station.call("PUT", "/networks/motor", motorNetwork);
    const places = { a: [0, 0, { ...PATIENT, network: { name: "motor" } }], b: [-4, 0, PATIENT] };
    const fleet = await fleetOf(station, "yard", places, { rescue: "confirm" });
    await fleet.sink("a");
    await station.call("POST", "/sessions/yard/copies", { name: "twin" });
    await station.call("PUT", "/sessions/park/rovers/guide", sightedRover);
    await station.push("park", "guide", driveAmong(scatteredLandmarks(), { seconds: 20 }).records);
    await station.call("PUT", "/routes/walk", { session: "park", rover: "guide" });
    await page.addInitScript(axe.source);

    const go = (hash: string) => page.evaluate((hash) => (location.hash = hash), hash);
    const showing = (hash: string, heading: string) => async () => {
      await go(hash);
      await page.getByRole("heading", { name: heading }).first().waitFor();
    };
    const views = {
      "sign-in": async () => {
        await page.goto(station.url);
        await page.getByRole("button", { name: "Sign in" }).waitFor();
      },
      rescue: async () => {
        await page.goto("about:blank");
        await visit.open("yard");
        await visit.button("Approve b").waitFor();
      },
      "network and commands": async () => {
        await go("session=yard&view=network&tab=commands");
        await page.getByText("smoke").first().waitFor();
      },
      "past, values and export": async () => {
        await go("session=yard&at=1&tab=values");
        await visit.manage("Export");
      },
      settings: async () => {
        await go("session=yard&tab=network");
        await (await visit.manage("Rover settings")).locator("input").first().waitFor();
      },
      compare: showing("session=yard&compare=twin", "Settings that differ"),
      setup: showing("session=yard&page=setup", "Describe a rover"),
      tokens: showing("page=tokens", "Issue a token"),
      routes: showing("page=routes", "walk"),
      network: showing("page=networks&network=motor", "motor"),
      sessions: async () => {
        await go("");
        await page.getByRole("link", { name: "yard" }).first().waitFor();
      },
      shortcuts: () => visit.button("Keyboard shortcuts").click(),
    };
    const found = [];
    for (const [view, show] of Object.entries(views)) {
      await show();
      found.push(...(await findings(visit, view)));
    }
    assert.deepEqual(found, []);
  },
});
