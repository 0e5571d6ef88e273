// Marking a rover's log, and fitting its mobility detector to the marks.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";
import { driving } from "../support/station.ts";

/** Parked, with wheel encoders that read a little above the default dead band. */
const parked = (from, seconds) =>
  driving(from, seconds, 0).map((record) => ({ ...record, wheel: { v: 0.015 } }));

/** Twice stuck, but creeping at 30% of the wheels' speed. Only the first is marked. */
const creeping = [
  ...driving(0, 30),
  ...driving(30, 20, 0.075),
  ...driving(50, 20),
  ...parked(70, 20),
  ...driving(90, 3000),
  ...driving(3090, 20, 0.075),
];

const marks = [
  { label: "driving", from: 0, to: 30 },
  { label: "stuck", from: 30, to: 50 },
  { label: "stopped", from: 70, to: 90 },
];

const counts = ({ hits, misses, false_alarms, unmarked }) => [hits, misses, false_alarms, unmarked];
const times = (episodes) => episodes.map(({ t, cleared_t }) => [t, cleared_t]);

describe("calibration", () => {
  const station = sharedStation();

  async function marked(session, records, given = marks) {
    const rover = `/sessions/${session}/rovers/r`;
    await station.call("PUT", rover, { radius: 0.7, silent_after: 0 });
    await station.push(session, "r", records);
    for (const mark of given) await station.call("POST", `${rover}/marks`, mark);
    return rover;
  }

  const entrapments = async (session) =>
    (await station.alerts(session))
      .filter(({ kind, withdrawn }) => kind === "entrapment" && !withdrawn)
      .sort((a, b) => a.t - b.t);

  it("keeps marks in time order, across a restart, until they are removed", async () => {
    const rover = await marked("kept", driving(0, 5), marks.slice().reverse());
    await station.kill();
    await station.start();
    const { items } = await station.call("GET", `${rover}/marks`);
    for (const mark of items) assertFits({ $ref: "#/components/schemas/Mark" }, mark);
    assert.deepEqual(
      items.map(({ label, from, to }) => ({ label, from, to })),
      marks,
    );
    const other = await marked("other", driving(0, 5), []);
    assert.equal(await station.status("DELETE", `${other}/marks/${items[0].id}`), 404);
    assert.equal(await station.status("DELETE", `${rover}/marks/${items[0].id}`), 204);
    assert.deepEqual((await station.call("GET", `${rover}/marks`)).items, items.slice(1));
    await station.call("DELETE", rover);
    await station.call("PUT", rover, {});
    assert.deepEqual((await station.call("GET", `${rover}/marks`)).items, []);
  });

  it("refuses a mark that overlaps another or makes no sense", async () => {
    const rover = await marked("refused", driving(0, 5));
    for (const [status, detail, mark] of [
      [409, /overlaps mark \d+/, { label: "stuck", from: 49, to: 60 }],
      [409, /overlaps/, { label: "stuck", from: 60, to: 100 }],
      [422, /to.*later/, { label: "stuck", from: 60, to: 60 }],
      [422, /label/, { label: "flying", from: 55, to: 60 }],
      [422, /from/, { label: "stuck", from: 1e300, to: 60 }],
    ] as const) {
      const problem = await station.refusal("POST", `${rover}/marks`, mark);
      assert.equal(problem.status, status);
      assert.match(problem.detail, detail);
    }
    assert.equal(await station.status("POST", "/sessions/refused/rovers/q/marks", marks[0]), 404);
  });

  for (const model of ["robust", "published"])
    it(`fits the ${model} model, and previews the very alerts that it then raises`, async () => {
      const rover = await marked(model, creeping);
      const preview = await station.call("GET", `${rover}/calibration?model=${model}`);
      assertFits({ $ref: "#/components/schemas/Calibration" }, preview);
      assert.deepEqual(counts(preview.current), [0, 1, 1, 0]);
      assert.deepEqual(counts(preview.proposed), [1, 0, 0, 1]);
      assert.deepEqual(
        preview.proposed.episodes.map(({ verdict }) => verdict),
        ["hit", "unmarked"],
      );
      assertNear(preview.proposed.mean_delay, preview.proposed.episodes[0].t - 30, 1e-6);
      assert.deepEqual(times(await entrapments(model)), times(preview.current.episodes));

      assert.deepEqual(await station.call("POST", `${rover}/calibration`, { model }), preview);
      assert.deepEqual(times(await entrapments(model)), times(preview.proposed.episodes));
      const { mobility, dead_band, radius } = await station.call("GET", rover);
      assert.deepEqual({ mobility, dead_band, radius }, { ...preview.settings, radius: 0.7 });
      const again = await station.call("GET", `${rover}/calibration`);
      assert.deepEqual(again, { ...preview, current: preview.proposed });
    });

  it("says what to mark, and applies nothing meanwhile", async () => {
    const rover = await marked("lacking", driving(0, 60), []);
    const refusal = async (model) => {
      const problem = await station.refusal("POST", `${rover}/calibration`, { model });
      assert.equal(problem.status, 422);
      return problem.detail;
    };
    assert.match(await refusal("robust"), /mark .* as "driving"/);
    await station.call("POST", `${rover}/marks`, marks[0]);
    assert.match(await refusal("published"), /mark .* as "stuck"/);
    const { notes } = await station.call("GET", `${rover}/calibration`);
    assert.match(notes.join(), /as stuck.*as stopped/);
    await station.call("POST", `${rover}/marks`, marks[1]);
    for (const model of ["robust", "published"])
      assert.match(await refusal(model), /cannot be told/);
    assert.equal((await station.call("GET", rover)).mobility, undefined);
  });

  it("refuses thresholds in the wrong order", async () => {
    const description = { mobility: { stuck_ratio: 0.7 } };
    const problem = await station.refusal("PUT", "/sessions/order/rovers/r", description);
    assert.equal(problem.member, "mobility.stuck_ratio");
  });
});
