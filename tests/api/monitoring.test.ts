// What the station says about itself.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { cairn, driving } from "../support/station.ts";

describe("monitoring", () => {
  const station = sharedStation();

  it("reports health and the version to anyone", async () => {
    const { status, version } = await (await fetch(`${station.url}/healthz`)).json();
    assert.deepEqual([status, `cairn ${version}\n`], ["ok", (await cairn(["--version"])).stdout]);
  });

  it("counts what has happened", async () => {
    await station.push("s", "stuck", driving(0, 10, 0));
    await station.push("s", "fine", driving(0, 2));
    await station.push("s", "fine", driving(1, 2));
    await station.status("GET", "/sessions/absent");
    await station.call(
      "POST",
      `/sessions/s/alerts/${(await station.alerts("s"))[0].id}/acknowledge`,
    );
    await watch(station, "s");
    const metrics = await station.metrics();
    const expected = {
      cairn_sessions: 1,
      cairn_rovers: 2,
      cairn_records_stored: 130,
      cairn_records_pending: 0,
      cairn_records_accepted_total: 130,
      cairn_records_duplicate_total: 10,
      cairn_records_processed_total: 130,
      cairn_alerts_open: 1,
      cairn_alerts_unacknowledged: 0,
      cairn_live_clients: 1,
      'cairn_http_responses_total{class="4xx"}': 1,
      'cairn_http_responses_total{class="5xx"}': 0,
    };
    assert.deepEqual(metrics, { ...metrics, ...expected });
  });

  it("gives every metric its help and type", async () => {
    const text = await station.text("GET", "/../../metrics");
    for (const [sample, value] of Object.entries(await station.metrics())) {
      const name = sample.split("{")[0];
      const type = name.endsWith("_total") ? "counter" : "gauge";
      assert.match(text, new RegExp(`^# HELP ${name} .+\n# TYPE ${name} ${type}$`, "m"));
      assert.ok(Number.isFinite(value), sample);
    }
  });
});
