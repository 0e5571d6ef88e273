// A rover that drives among landmarks, and what it reports. The same seed gives the same drive.
import { seeded } from "./numbers.ts";

export type Point = [number, number];
export interface Pose {
  x: number;
  y: number;
  theta: number;
}

export const eye = { kind: "landmarks", max: 12, sigma_range: 0.05, sigma_bearing: 0.005 };
export const sightedRover = { sensors: { eye } };

const rounded = (value: number) => Number(value.toFixed(4));

/** One landmark in each square of side `spacing`, up to `extent` from the origin. */
export function scatteredLandmarks({ seed = 1, spacing = 6, extent = 60 } = {}) {
  const random = seeded(seed);
  const landmarks: Point[] = [];
  for (let x = -extent; x < extent; x += spacing)
    for (let y = -extent; y < extent; y += spacing)
      landmarks.push([x + 0.8 * spacing * random(), y + 0.8 * spacing * random()]);
  return landmarks;
}

/** The pose after holding a velocity for a short time. */
export function advanced({ x, y, theta }: Pose, v: number, w: number, seconds: number): Pose {
  const heading = theta + (w * seconds) / 2;
  return {
    x: x + v * seconds * Math.cos(heading),
    y: y + v * seconds * Math.sin(heading),
    theta: theta + w * seconds,
  };
}

/** Noise of standard deviation `sigma`. */
function noise(random: () => number, sigma: number) {
  return 2 * sigma * (random() + random() + random() - 1.5);
}

/** The [range, bearing] of each landmark that `eye` sees from a pose. */
export function sightingsFrom(pose: Pose, landmarks: Point[], random: () => number) {
  return landmarks
    .map(([x, y]) => [Math.hypot(x - pose.x, y - pose.y), Math.atan2(y - pose.y, x - pose.x)])
    .filter(([range]) => range > 0.5 && range < eye.max)
    .map(([range, direction]) => [
      rounded(range + noise(random, eye.sigma_range)),
      rounded(direction - pose.theta + noise(random, eye.sigma_bearing)),
    ]);
}

/** A winding drive from the origin, at five records a second. `truth` has each record's pose. */
export function driveAmong(
  landmarks: Point[],
  { seed = 1, from = 0, seconds = 60, speed = 0.5 } = {},
) {
  const random = seeded(seed);
  const records = [];
  const truth: Pose[] = [];
  let pose = { x: 0, y: 0, theta: 0 };
  let odometry = pose;
  for (let i = 0; i <= seconds * 5; i++) {
    truth.push(pose);
    records.push({
      t: (from * 5 + i) / 5,
      odometry: { x: rounded(odometry.x), y: rounded(odometry.y), theta: rounded(odometry.theta) },
      landmarks: { eye: sightingsFrom(pose, landmarks, random) },
    });
    const w = 0.15 * speed * Math.cos(i / 40);
    pose = advanced(pose, speed, w, 0.2);
    odometry = advanced(
      odometry,
      speed * (1 + noise(random, 0.02)),
      w + noise(random, speed / 100),
      0.2,
    );
  }
  return { records, truth };
}
