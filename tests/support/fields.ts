// A smooth random field, and a rover with drifting odometry that samples it.
import { seeded } from "./numbers.ts";

export function normal(random: () => number) {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A sum of waves, about 48 ± 5, that changes over `length` metres. */
export function smoothField(seed = 1, length = 1.5) {
  const random = seeded(seed);
  const waves = Array.from({ length: 60 }, () => [
    normal(random) / length,
    normal(random) / length,
    7 * random(),
  ]);
  return (x, y) =>
    48 +
    5 *
      Math.sqrt(2 / 60) *
      waves.reduce((sum, [u, v, phase]) => sum + Math.cos(u * x + v * y + phase), 0);
}

export const driftingRover = {
  start: { x: 0, y: 0, theta: 0 },
  odometry_noise: { position: 0.03, heading: 0.003, turn: 0, bias: 0.01 },
};

/** Wanders from the origin in steps of 0.3 m, within `reach` of it each way. `truth` has each place. */
export function wander(field, { seed = 1, steps = 500, reach = 6, bias = 0.006 } = {}) {
  const random = seeded(seed);
  const records = [];
  const truth = [];
  let [x, y, heading, curve, skew] = [0, 0, 0, 0, 0];
  let odometry = { x: 0, y: 0, theta: 0 };
  for (let t = 0; t < steps; t++) {
    truth.push({ x, y });
    records.push({ t, odometry, fields: { f: field(x, y) + 0.3 * normal(random) } });
    const outward =
      Math.max(Math.abs(x + 3 * Math.cos(heading)), Math.abs(y + 3 * Math.sin(heading))) > reach;
    curve = 0.9 * curve + 0.015 * normal(random);
    heading += outward ? 0.25 * Math.sign(x * Math.sin(heading) - y * Math.cos(heading)) : curve;
    [x, y] = [x + 0.3 * Math.cos(heading), y + 0.3 * Math.sin(heading)];
    skew += 0.3 * bias + 0.0016 * normal(random);
    const theta = heading + skew;
    odometry = {
      x: odometry.x + 0.3 * Math.cos(theta) + 0.016 * normal(random),
      y: odometry.y + 0.3 * Math.sin(theta) + 0.016 * normal(random),
      theta,
    };
  }
  return { records, truth };
}

/** Of rows whose `t` is their step. */
export function trackError(rows, truth) {
  const squares = rows.map(({ t, x, y }) => (x - truth[t].x) ** 2 + (y - truth[t].y) ** 2);
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / rows.length);
}
