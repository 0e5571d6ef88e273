import assert from "node:assert/strict";
import { adminToken, driving } from "../support/station";
import { consoleTests, shows } from "./browser";

consoleTests("signing in", {
  async "the printed link signs in, leaves the address, and lasts until signing out"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 1));
    await page.goto(`${station.signInLink}&session=yard`);
    await visit.linkStatus("Connected").waitFor();
    assert.equal(page.url(), `${station.url}/#session=yard`);

    await page.reload();
    await visit.linkStatus("Connected").waitFor();

    visit.allowFailedRequests();
    await visit.button("Sign out").click();
    await page.getByLabel("Token").waitFor();
    await page.reload();
    await page.getByLabel("Token").waitFor();
  },

  async "a bad token gets the station's reason, and a good one gets in"({ page, station }) {
    await page.goto(station.url);
    await page.getByLabel("Token").fill("wrong");
    await page.keyboard.press("Enter");
    await shows(page.getByRole("alert"), /The token is not known here/);

    await page.getByLabel("Token").fill(adminToken);
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "Sessions", exact: true }).waitFor();
  },

  async "a bad link says why, and a good one works in the same tab"({ page, station }) {
    await page.goto(`${station.url}/#signin=wrong`);
    await shows(page.getByRole("alert"), /not known here/);
    assert.equal(page.url(), `${station.url}/`);

    await page.goto(station.signInLink);
    await page.getByText("Sign out").waitFor();
    assert.equal(page.url(), `${station.url}/`);
  },

  async "revoking the token returns an open console to the form"(visit) {
    const { page, station } = visit;
    await station.push("yard", "r1", driving(0, 1));
    const { id, token } = await station.call("POST", "/tokens", { name: "day", role: "operator" });
    await visit.open("yard", token);

    visit.allowFailedRequests();
    await station.call("DELETE", `/tokens/${id}`);
    await page.getByLabel("Token").waitFor();
    await shows(page.getByRole("alert"), /revoked|sign-in has ended/);
  },
});
