import assert from "node:assert/strict";
import { driving, eventually, ndjson } from "../support/station";
import { consoleTests, shows, type Visit } from "./browser";
import { drag, formNamed, refusedAt } from "./forms";
import { gettingStuck, motorNetwork } from "./scenes";

/** Makes the request of the curl line on show. */
async function runCurl({ page }: Visit) {
  const line = await page.locator("pre", { hasText: "curl" }).innerText();
  const [, Authorization, body, url] = /-H "Authorization: (.*)" \\\s+-d '(.*)' \\\s+"(.*)"$/.exec(
    line,
  );
  return (await fetch(url, { method: "POST", headers: { Authorization }, body })).status;
}

async function enter(field, text: string) {
  await field.fill(text);
  await field.press("Enter");
}

const goTo = ({ page, station }: Visit, place: string) => page.goto(`${station.url}/#${place}`);

consoleTests("setting up by hand", {
  async "a newcomer gets from the sign-in link to their own rover's data"(visit) {
    const { page, station } = visit;
    visit.allowFailedRequests();
    await visit.open();
    const name = page.getByLabel("Name of the session");
    await enter(name, "back yard");
    await refusedAt(name, /A name is 1 to 64/);
    await enter(name, "yard");
    await enter(page.getByLabel("New rover"), "ak1");

    const settings = formNamed(visit, "Settings of ak1");
    await enter(settings.getByLabel("New sensor"), "side");
    await settings.getByLabel("Kind").selectOption("sonar");
    await settings.getByLabel("To the left").fill("0.2");
    await settings.getByLabel("Turned left").fill("90");
    await shows(settings.getByRole("figure"), /side 25° wide, to 5 m/);
    await visit.button("Reach").click();
    const [beam, body] = await Promise.all(
      [".beam", ".body"].map((part) =>
        settings.locator(part).evaluate((shape) => shape.getBoundingClientRect().toJSON()),
      ),
    );
    assert(beam.right < body.left + body.width / 2, "the beam lies to the rover's left");
    assert(Math.abs(beam.width / body.width - 5 / 0.6) < 0.2, "and is drawn to scale");

    const reach = settings.getByLabel("Reach (m)");
    await enter(reach, "-4");
    await refusedAt(reach, /^Must be .*10000/);
    await enter(reach, "4");
    await shows(settings, /Saved/);
    assert.deepEqual((await station.call("GET", "/sessions/yard/rovers/ak1")).sensors, {
      side: { kind: "sonar", y: 0.2, theta: Math.PI / 2, max: 4 },
    });

    await visit.button("Issue its token").click();
    await page.getByText("Waiting for a record from ak1").waitFor();
    assert.equal(await runCurl(visit), 200);
    await page.getByText("The first record from ak1 has come").waitFor();
    await page.getByRole("link", { name: "See it on the map" }).click();
    await visit.region("Fleet").getByRole("button", { name: "ak1" }).waitFor();

    await drag(visit, { "old.ndjson": ndjson(driving(0, 3)) }).then((drop) => drop());
    const card = page.getByRole("dialog", { name: "Import" });
    await card.getByLabel("Session", { exact: true }).fill("yard");
    await card.getByRole("button", { name: "Import" }).click();
    await visit.region("Fleet").getByRole("button", { name: "r1" }).waitFor();
  },

  async "a save keeps what the form does not know, and what changed meanwhile"(visit) {
    const { page, station } = visit;
    const [session, rover] = ["/sessions/yard", "/sessions/yard/rovers/r1"];
    const eye = { kind: "infrared", calibration: { a: 1, b: 2, c: 3 } };
    const kept = { mobility: { stuck_ratio: 0.1 }, network: { name: "motor" } };
    await station.call("PUT", "/networks/motor", motorNetwork);
    await station.call("PUT", session, { sonar: { dropout: 0.2 } });
    await station.call("PUT", rover, { ...kept, start: { x: 3 }, sensors: { eye, old: {} } });
    await station.push("yard", "r1", [{ t: 0, ranges: { front: 1 } }]);
    visit.allowFailedRequests();
    await visit.open();
    await page.getByRole("link", { name: "Set up" }).click();

    await visit.button("Describe front").click();
    await visit.button("Remove old").click();
    await page.getByRole("group", { name: "eye" }).getByLabel("Ahead").fill("0.1");
    await enter(page.getByRole("group", { name: "Start" }).getByLabel("x"), "");
    await shows(formNamed(visit, "Settings of r1"), /Saved/);
    const { mobility, network, start, sensors } = await station.call("GET", rover);
    assert.deepEqual({ mobility, network }, kept);
    assert.deepEqual(sensors, { eye: { ...eye, x: 0.1 }, front: { kind: "sonar" } });
    assert.equal(start ?? null, null);

    await enter(page.getByLabel("Latitude"), "40");
    await refusedAt(page.getByLabel("Longitude"), /Needs both/);
    await station.call("PUT", session, { sonar: { dropout: 0.3 }, rescue: "off" });
    await enter(page.getByLabel("Longitude"), "-80");
    await shows(formNamed(visit, "Session settings"), /Saved/);
    const { origin, sonar, rescue } = await station.call("GET", session);
    assert.deepEqual([origin, sonar, rescue], [{ lat: 40, lon: -80 }, { dropout: 0.3 }, "off"]);
  },

  async "sessions in trouble come first; a name is not taken twice; deleting asks"(visit) {
    const { page, station } = visit;
    await station.call("PUT", "/sessions/calm", { title: "<b>Calm</b>" });
    await station.push("pit", "r1", gettingStuck());
    await visit.open();
    await shows(page.getByRole("table"), /pit.*: \d alerts?.*<b>Calm<\/b>.*No/s);

    await enter(page.getByLabel("Name of the session"), "calm");
    await refusedAt(page.getByLabel("Name of the session"), /taken/);
    page.once("dialog", (dialog) => dialog.dismiss());
    await visit.button("Delete calm").click();
    assert.equal((await station.call("GET", "/sessions/calm")).title, "<b>Calm</b>");
    visit.allowFailedRequests();
    page.once("dialog", (dialog) => dialog.accept());
    await visit.button("Delete calm").click();
    await visit.button("Delete calm").waitFor({ state: "detached" });
    assert.equal(await station.status("GET", "/sessions/calm"), 404);
  },

  async "a token is issued and revoked, and others see only what they may use"(visit) {
    const { page, station } = visit;
    await station.call("PUT", "/sessions/yard", {});
    visit.allowFailedRequests();
    await visit.open();
    await goTo(visit, "page=tokens");
    await page.getByLabel("Role").selectOption("rover");
    await page.getByLabel("Session", { exact: true }).fill("yard");
    await enter(page.getByLabel("Name", { exact: true }), "<i>radio");
    await refusedAt(page.getByLabel("Rover", { exact: true }), /Is required/);
    await enter(page.getByLabel("Rover", { exact: true }), "r1");
    await shows(page.getByRole("table"), /<i>radio\s+For r1 in yard\s+Rover/);
    assert.equal(await runCurl(visit), 200);
    page.once("dialog", (dialog) => dialog.accept());
    await visit.button("Revoke <i>radio").click();
    await eventually(async () => (await runCurl(visit)) === 401);

    const { token } = await station.call("POST", "/tokens", { name: "driver", role: "operator" });
    await visit.open("", token);
    await page.getByRole("link", { name: "Set up" }).click();
    await enter(page.getByLabel("Rover’s name"), "r2");
    await shows(page.getByRole("main"), /Ask an admin.*Bearer \$CAIRN_TOKEN/s);

    await visit.openAsViewer("");
    const screens = {
      "": /yard/,
      "page=tokens": /Only an admin/,
      "page=setup&session=yard": /Ask an operator/,
    };
    for (const [place, words] of Object.entries(screens)) {
      await goTo(visit, place);
      await shows(page.getByRole("main"), words);
      assert.equal(await page.getByRole("main").locator("button, input, select").count(), 0);
    }
  },
});
