// A rectangular room, and what a rover in it would send.
import { seeded } from "./numbers.ts";

/** The walls run through cell centres, and the room is symmetric about neither axis. */
export const room = { west: -2.05, east: 6.05, south: -1.05, north: 4.05 };

export function scanFrom({ x, y, theta }, beams = 360) {
  const step = (2 * Math.PI) / beams;
  const ranges = Array.from({ length: beams }, (_, i) => {
    const [dx, dy] = [Math.cos(theta + i * step), Math.sin(theta + i * step)];
    const across = Math.abs(((dx > 0 ? room.east : room.west) - x) / dx);
    const along = Math.abs(((dy > 0 ? room.north : room.south) - y) / dy);
    return Number(Math.min(across, along).toFixed(3));
  });
  return { lidar: { start: 0, step, ranges } };
}

/**
 * Circles the room at ten records a second, with noisy sensors. Of every 100 s it is stuck from 30
 * to 45, and slips from 70 to 85. Notes pad the log, so that it passes checkpoints.
 */
export function tour(seconds: number, seed = 1) {
  const random = seeded(seed);
  const noise = (size) => size * (random() - 0.5);
  let theta = 0;
  return Array.from({ length: seconds * 10 }, (_, i) => {
    const phase = (i / 10) % 100;
    const grip = phase >= 30 && phase < 45 ? 0 : phase >= 70 && phase < 85 ? 0.4 : 1;
    theta += 0.025 * grip;
    const [x, y] = [2 + Math.sin(theta), 1.5 - Math.cos(theta)];
    return {
      t: i / 10,
      wheel: { v: 0.25 + noise(0.01), w: 0.25 },
      measured: { v: 0.25 * grip + noise(0.01), w: 0.25 * grip },
      values: { note: `record ${i} `.padEnd(250, ".") },
      ...(i % 50 === 0 && { pose: { x: x + noise(0.1), y: y + noise(0.1), theta, sigma: 0.05 } }),
      ...(i % 20 === 0 && { scans: scanFrom({ x, y, theta }, 45) }),
    };
  });
}
