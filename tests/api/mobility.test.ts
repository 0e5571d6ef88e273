// What a rover's wheels are held against, and what its pose makes of that.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { driving } from "../support/station.ts";

/** Ten records a second, of wheels at `v` and of whatever `rest` gives for the time. */
const rolling = (from, seconds, v, rest) =>
  driving(from, seconds).map(({ t }) => ({ t, wheel: { v }, ...rest(t) }));

const at = (x) => ({ pose: { x, y: 0, theta: 0, sigma: 0.02 } });

describe("mobility", () => {
  const station = sharedStation();
  const stateAfter = async (session, records) => (await station.push(session, "r", records)).state;

  it("shows the speeds that it compares", async () => {
    const { mobility } = await stateAfter("speeds", driving(0, 10, 0.2));
    const { wheel_speed, measured_speed, reference, fault } = mobility;
    assert.deepEqual(
      [wheel_speed, measured_speed, reference, fault],
      [0.25, 0.2, "measured", null],
    );
  });

  it("takes a frozen reference for a fault, and reckons by the wheels", async () => {
    const frozen = rolling(10, 30, 2, () => ({ measured: { v: 0.25 } }));
    const { mobility, pose } = await stateAfter("frozen", [...driving(0, 10), ...frozen]);
    assert.deepEqual([mobility.status, mobility.fault], ["unknown", "frozen"]);
    assertNear(pose.x, 0.25 * 10 + 2 * 30, 0.5);
    assert.deepEqual(await station.alerts("frozen"), []);
  });

  it("falls back on fixes, holds the alarm while the wheels are idle, and sees a tow", async () => {
    const { mobility, pose } = await stateAfter("fixes", [
      ...rolling(0, 20, 0.25, (t) => at(t / 4)),
      ...rolling(20, 10, 0.25, () => at(5)),
      ...rolling(30, 60, 0, () => at(5)),
    ]);
    assert.deepEqual([mobility.status, mobility.reference], ["entrapped", "fixes"]);
    assertNear(pose.x, 5, 0.05);
    await stateAfter(
      "fixes",
      rolling(90, 10, 0, (t) => at(5 - (t - 90) / 4)),
    );
    const [alert, ...others] = await station.alerts("fixes");
    assert.deepEqual([alert.kind, others], ["entrapment", []]);
    assertNear(alert.t, 24, 1.5);
    assertNear(alert.cleared_t, 93, 1.5);
  });

  it("calibrates a rover that has only fixes", async () => {
    const rover = "/sessions/creep/rovers/r";
    await stateAfter(
      "creep",
      rolling(0, 60, 1, (t) => at(t < 30 ? t : 30 + 0.3 * (t - 30))),
    );
    await station.call("POST", `${rover}/marks`, { label: "driving", from: 0, to: 30 });
    await station.call("POST", `${rover}/marks`, { label: "stuck", from: 30, to: 60 });
    const { current, proposed } = await station.call("POST", `${rover}/calibration`);
    assert.deepEqual([current.hits, proposed.hits], [0, 1]);
    const alert = (await station.alerts("creep")).find(({ kind }) => kind === "entrapment");
    assert.equal(alert.t, proposed.episodes[0].t);
  });

  it("never takes odometry for a reference, nor for wheels", async () => {
    const odometry = (t) => ({ odometry: { x: t, y: 0, theta: 0 } });
    const reckoned = await stateAfter(
      "reckoned",
      rolling(0, 20, 0.25, () => odometry(0)),
    );
    const wheelless = await stateAfter(
      "wheelless",
      driving(0, 20).map(({ t }) => ({ t, ...odometry(t), ...at(0) })),
    );
    for (const { mobility } of [reckoned, wheelless])
      assert.deepEqual([mobility.status, mobility.reference], ["unknown", null]);
  });
});
