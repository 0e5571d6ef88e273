// A short drive in ROS messages, the records that it should give, and ways to put it to `cairn`.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as ros from "./ros-messages.ts";
import { cairn, parseNdjson, scratchFolder } from "./station.ts";

export function drive(seconds) {
  const pairs = Array.from({ length: seconds }, (_, i) => {
    const t = 1766280000.000125 + i;
    const [place, wheel] = [
      { x: i / 4, y: -2, theta: 0.5 },
      { v: 0.25, vy: 0.125, w: -0.5 },
    ];
    const ranges = [1.25, Infinity, -Infinity, NaN, 30, 0, 12.34];
    const seen = { start: -1, step: 0.5, ranges: [1.25, "inf", "-inf", null, "inf", null, 12.34] };
    return [
      [ros.odometry("/odom", t, { ...place, ...wheel }), { t, odometry: place, wheel }],
      [ros.imu("/imu", t)],
      [ros.scan("/front/scan", t, { ranges }), { t, scans: { front_scan: seen } }],
      [ros.range("/sonar", t, { distance: 1.5 }), { t, ranges: { sonar: 1.5 } }],
      [ros.magnetic("/mag", t, [3, -4, 12]), { t, fields: { magnetic: 13 } }],
      [
        ros.fix("/fix", t, { lat: 43.773456789, lon: -79.5, variance: 2.25 }),
        { t, gnss: { lat: 43.773456789, lon: -79.5, sigma: 1.5 } },
      ],
      [
        ros.pose("/amcl_pose", t, { ...place, variances: [0.01, 0.07, 0.09] }),
        { t, pose: { ...place, sigma: 0.2, sigma_theta: 0.3 } },
      ],
    ];
  }).flat();
  return {
    messages: pairs.map(([message]) => message),
    records: pairs.map(([, record]) => record).filter(Boolean),
  };
}

/** Calls `work` with a scratch folder that holds `files`, which are bytes by name. */
export async function withFiles(files, work) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries<Buffer>(files))
    writeFileSync(join(folder, name), bytes);
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a command on a file whose name says nothing of its format. */
export function runOn(command, log, ...words) {
  return withFiles({ log }, (folder) => cairn([command, join(folder, "log"), ...words]));
}

export async function convert(log, ...words) {
  const { status, stdout, stderr } = await runOn("convert", log, ...words);
  return { status, records: parseNdjson(stdout), stderr };
}

export async function inspect(log, ...words) {
  return JSON.parse((await runOn("inspect", log, "--json", ...words)).stdout);
}
