// Where the station puts a rover.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { driving } from "../support/station.ts";

const radians = (degrees) => (degrees * Math.PI) / 180;

describe("pose", () => {
  const station = sharedStation();
  const poseAfter = async (session, records) =>
    (await station.push(session, "r", records)).state.pose;

  it("reckons from the described start, ever less surely", async () => {
    await station.call("PUT", "/sessions/start/rovers/r", {
      start: { x: 3, y: 4, theta: Math.PI / 2 },
    });
    const early = await poseAfter("start", driving(0, 10));
    const late = await poseAfter("start", driving(10, 10));
    assertNear(late.x, 3, 0.01);
    assertNear(late.y, 4 + 0.25 * 19.9, 0.03);
    assert.ok(early.sigma > 0 && late.sigma > early.sigma);
  });

  it("uses only the changes of odometry", async () => {
    const pose = await poseAfter("odometry", [
      { t: 0, odometry: { x: 50, y: 50, theta: Math.PI / 2 } },
      { t: 20, odometry: { x: 49, y: 52, theta: Math.PI / 2 } },
    ]);
    assertNear(pose.x, 2, 0.01);
    assertNear(pose.y, 1, 0.01);
  });

  it("takes an exact fix as it is", async () => {
    const fix = { x: -7.5, y: 2.25, theta: 1 };
    const { x, y, theta, sigma } = await poseAfter("exact", [
      ...driving(0, 5),
      { t: 5, pose: fix },
    ]);
    assert.deepEqual({ x, y, theta, sigma }, { ...fix, sigma: 0 });
  });

  // The tolerance covers the difference between an ellipsoid and its mean sphere.
  for (const [body, radius] of Object.entries({ earth: 6371e3, mars: 3390e3, moon: 1737e3 }))
    it(`places a GNSS fix on ${body}`, async () => {
      await station.call("PUT", `/sessions/${body}`, { origin: { body, lat: 45, lon: 179.9995 } });
      const pose = await poseAfter(body, [{ t: 0, gnss: { lat: 44.999, lon: -179.9995 } }]);
      const step = radius * radians(0.001);
      assertNear(pose.x, step * Math.cos(radians(45)), step / 150);
      assertNear(pose.y, -step, step / 150);
      assertNear(pose.sigma, 3, 0.01);
    });

  it("passes over a wild fix, and counts it", async () => {
    const fixes = Array.from({ length: 20 }, (_, t) => ({
      t,
      wheel: { v: 0 },
      gnss: { lat: t === 19 ? 10.01 : 10, lon: 20, sigma: 1 },
    }));
    const pose = await poseAfter("wild", fixes);
    assertNear(pose.y, 0, 0.01);
    assert.equal(pose.rejected_fixes, 1);
  });

  it("follows the measured velocity while the wheels slip", async () => {
    const pose = await poseAfter("slip", [...driving(0, 10), ...driving(10, 40, 0.1)]);
    assertNear(pose.x, 0.25 * 10 + 0.1 * 40, 0.4);
  });
});
