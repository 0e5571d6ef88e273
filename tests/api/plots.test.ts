// Plots that the station reduces, against the samples themselves.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { seeded } from "../support/numbers.ts";
import { driving } from "../support/station.ts";

describe("a plot", () => {
  const station = sharedStation();
  const plot = (session, query) =>
    station.call("GET", `/sessions/${session}/rovers/r/plots/values?${query}`);
  const send = (session, samples) =>
    station.push(
      session,
      "r",
      samples.map(([t, x]) => ({ t, values: { x } })),
    );

  it("keeps the count, the ends and the extremes of any range, also after late samples", async () => {
    const random = seeded(3);
    // Three samples share each time, and so some straddle two stretches.
    const all = Array.from({ length: 60_000 }, (_, i) => [Math.floor(i / 3), random() ** -2]);
    const isLate = ([t]) => t > 12_000 && t < 12_500;
    let stored = [];
    for (const batch of [all.filter((sample) => !isLate(sample)), all.filter(isLate)]) {
      await send("many", batch);
      stored = stored.concat(batch).sort((a, b) => a[0] - b[0]);
      for (let turn = 0; turn < 25; turn++) {
        const from = turn && Math.floor(random() * 11_000);
        const to = turn ? from + Math.floor(20_000 * random() ** 3) : 20_000;
        const wanted = stored.filter(([t]) => t >= from && t <= to);
        const { samples, rows } = await plot(
          "many",
          `name=values.x&from=${from}&to=${to}&points=100`,
        );
        assert.deepEqual(
          [samples, rows[0], rows.at(-1)],
          [wanted.length, wanted[0], wanted.at(-1)],
        );
        for (const pick of [Math.min, Math.max])
          assert.equal(pick(...rows.map(([, x]) => x)), pick(...wanted.map(([, x]) => x)));
        assert.ok(
          rows.length <= 100 && rows.length >= Math.min(50, samples),
          `${rows.length} rows`,
        );
        assert.ok(rows.every(([t], i) => i === 0 || t >= rows[i - 1][0]));
      }
    }
  });

  it("has every number of a short log, in order, and nothing else", async () => {
    await send("few", [
      [1.8e9 + 1e-6, 2],
      [1.8e9 + 1e-6, 1],
      [1.8e9 + 2e-6, "text"],
      [1.8e9 + 1, null],
      [1.8e9 + 2, 1e300],
    ]);
    await plot("few", "name=values.x");
    await send("few", [[5, true]]);
    const rows = [
      [5, 1],
      [1.8e9 + 1e-6, 2],
      [1.8e9 + 1e-6, 1],
      [1.8e9 + 2, 1e300],
    ];
    assert.deepEqual((await plot("few", "name=values.x")).rows, rows);
    assert.deepEqual((await plot("few", "name=values.x&at=5")).rows, rows.slice(0, 1));
    assert.equal(
      await station.status("GET", "/sessions/few/rovers/r/plots/values?name=values.y"),
      404,
    );
  });

  it("follows the mobility series through a new description", async () => {
    const path = "/sessions/stuck/rovers/r";
    await station.push("stuck", "r", driving(0, 10, 0));
    const { items } = await station.call("GET", `${path}/plots`);
    assert.deepEqual(
      items.slice(0, 3).map(({ name }) => name),
      ["wheel.v", "measured.v", "mobility.p_entrapped"],
    );
    for (const [dead_band, least, most] of [
      [0.01, 0.95, 1],
      [1, 0, 0.05],
    ]) {
      await station.call("PUT", `${path}?settled=true`, { dead_band });
      const [, p] = (await plot("stuck", "name=mobility.p_entrapped")).rows.at(-1);
      assert.ok(p >= least && p <= most, `${p}`);
    }
  });
});
