import assert from "node:assert/strict";
import { driving, eventually } from "../support/station";
import { consoleTests, shows } from "./browser";
import { formNamed, refusedAt } from "./forms";
import { gettingStuck, roundRoom } from "./scenes";

consoleTests("comparing sessions", {
  async "what if: a copy with other settings is set beside the original"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", gettingStuck());
    await station.call("PUT", "/sessions/taken", {});
    visit.allowFailedRequests();
    await visit.open("yard");
    await visit.manage("What if");

    const form = formNamed(visit, "What if");
    const [name, idle] = [form.getByLabel("Name of the copy"), form.getByLabel("Idle below")];
    const resolution = form.getByLabel("Resolution");
    await resolution.fill("0");
    await resolution.press("Enter");
    await refusedAt(resolution, /^Must be .*0\.01/);
    await resolution.fill("0.2");
    await form.getByText("Rover r1").click();
    await idle.fill("fast");
    await idle.press("Enter");
    await refusedAt(idle, /Must be a number/);
    // Faster than its wheels ever turn, so that it never seems stuck.
    await idle.fill("1");
    await name.fill("taken");
    await name.press("Enter");
    await refusedAt(name, /"taken"/);
    await name.fill("idle");
    await name.press("Enter");

    await shows(visit.region("Settings that differ"), /r1: dead_band\s+0\.01\s+1/);
    await shows(visit.region("Results that differ"), /Entrapment alerts of r1\s+1\s+0\s+−1/);
    assert.equal(new URL(page.url()).hash, "#session=yard&compare=idle");
    assert.equal((await station.call("GET", "/sessions/yard/rovers/r1")).dead_band, 0.01);
  },

  async "a viewer compares any two, and their maps move together"(visit) {
    const { page, station } = visit;
    await station.push("a", "r1", roundRoom({ x: 0, y: 0, radius: 2 }));
    await station.push("b", "r1", roundRoom({ x: 0.3, y: 0.4, radius: 4 }));
    await station.push("c", "r2", driving(0, 1));
    await visit.openAsViewer("");
    await page.getByRole("link", { name: "Compare two sessions" }).click();

    const results = visit.region("Results that differ");
    await shows(results, /Final pose of r1.*0\.50 m apart/);
    const areas = /Mapped area\s+(\S+) m²\s+(\S+) m²/.exec(await results.innerText());
    for (const [side, radius] of [2, 4].entries())
      assert(Math.abs(Math.sqrt(Number(areas[side + 1]) / Math.PI) - radius) < 0.2, areas[0]);

    const [left, right] = ["a", "b"].map((name) =>
      visit.region(`Map of ${name}`).locator("canvas"),
    );
    const widthOf = async (canvas) => {
      const walls = await visit.painted(canvas, "map-occupied");
      return walls.right - walls.left;
    };
    await right.press("-");
    await eventually(
      async () => Math.abs((await widthOf(right)) / (await widthOf(left)) - 2) < 0.3,
    );

    await page.getByLabel("Right session").selectOption("c");
    await page.reload();
    await shows(
      visit.region("Settings that differ"),
      /Rover r1\s+present\s+–\s+Rover r2\s+–\s+present/,
    );
  },
});
