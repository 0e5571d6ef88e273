// Telemetry whose picture is known.
import { driving } from "../support/station";

/** Exact scans from the middle of a round room. */
export function roundRoom({ x, y, radius, from = 0 }) {
  const lidar = { start: -Math.PI, step: Math.PI / 360, ranges: Array(720).fill(radius) };
  const pose = { x, y, theta: 0 };
  return Array.from({ length: 12 }, (_, i) => ({ t: from + i / 10, pose, scans: { lidar } }));
}

/** Ten seconds of driving, then ten with the wheels spinning in place. */
export const gettingStuck = (from = 0) => [...driving(from, 10), ...driving(from + 10, 10, 0)];

const node = (name, kind, states, parents, table) => ({ name, kind, states, parents, table });

/** P(fault) is 0.1 beforehand, 2/3 given a high current, and 1 given smoke. */
export const motorNetwork = {
  name: "motor",
  nodes: [
    {
      ...node("fault", "classification", ["no", "yes"], [], [0.9, 0.1]),
      alert: { state: "yes", above: 0.6 },
    },
    {
      ...node("current", "bus", ["low", "high"], ["fault"], [0.95, 0.05, 0.1, 0.9]),
      binding: { source: "values.current", bins: [2] },
    },
    node("smoke", "data", ["absent", "<b>seen</b>"], ["fault"], [1, 0, 0.5, 0.5]),
  ],
};

/** Nodes of 2 to 9 states in a tree, with some second parents that lie far back. */
export function sprawlingNetwork(size: number) {
  const statesOf = (i) => Array.from({ length: 2 + (i % 8) }, (_, state) => `s${state}`);
  const nodes = Array.from({ length: size }, (_, i) => {
    const parents = i === 0 ? [] : [Math.floor((i - 1) / 2), ...(i > 4 && i % 9 === 0 ? [0] : [])];
    const entries = [i, ...parents].reduce((product, k) => product * statesOf(k).length, 1);
    const table = Array(entries).fill(1 / statesOf(i).length);
    return node(
      `n${i}`,
      "data",
      statesOf(i),
      parents.map((k) => `n${k}`),
      table,
    );
  });
  return { name: "sprawl", nodes };
}

/** Unevenly spaced on both sides of the x axis, so that no two places look alike. */
export const POSTS = [1, 2.7, 6.1, 7.4, 11.9, 13, 17.6, 20.5, 21.4, 25.8, 29.3].map((x, i) => [
  x,
  (i % 2 ? -1 : 1) * (2 + ((i * i) % 5) / 2),
]);

export const POST_SENSOR = { kind: "landmarks", max: 10, sigma_range: 0.05 };

/** Exact records at 5 Hz of a drive east at 1 m/s, from (x, y) at the time `from`. */
export function pastPosts({ from = 0, seconds, x = 0, y = 0, posts = POSTS }) {
  return Array.from({ length: seconds * 5 }, (_, i) => {
    const eye = posts
      .map(([east, north]) => [east - x - i / 5, north - y])
      .map(([ahead, left]) => [Math.hypot(ahead, left), Math.atan2(left, ahead)])
      .filter(([range]) => range < POST_SENSOR.max);
    return { t: from + i / 5, wheel: { v: 1, w: 0 }, landmarks: { eye } };
  });
}
