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
