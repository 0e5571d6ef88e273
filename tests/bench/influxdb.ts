// InfluxDB 1.6 as a peer: unpacked, never installed, and run on loopback with its reporting off.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join, resolve } from "node:path";
import { eventually, scratchFolder } from "../support/station";

/** $INFLUXD, or Debian's package unpacked in the build folder. Null if neither can be had. */
export function findInfluxd() {
  const folder = resolve("peers");
  const program = process.env.INFLUXD ?? join(folder, "usr/bin/influxd");
  if (!process.env.INFLUXD && !existsSync(program)) {
    mkdirSync(folder, { recursive: true });
    try {
      execFileSync("apt-get", ["download", "influxdb"], { cwd: folder, stdio: "ignore" });
      const archive = readdirSync(folder).find((name) => name.endsWith(".deb"));
      execFileSync("dpkg-deb", ["--extract", archive, "."], { cwd: folder });
    } catch {
      return null;
    }
  }
  return existsSync(program) ? program : null;
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

// Its defaults, which sync every write, less the logging and self-monitoring that would slow it.
function configuration(folder, port, adminPort) {
  return `reporting-enabled = false
reporting-disabled = true
bind-address = "127.0.0.1:${adminPort}"
[meta]
dir = "${folder}/meta"
[data]
dir = "${folder}/data"
wal-dir = "${folder}/wal"
[monitor]
store-enabled = false
[http]
bind-address = "127.0.0.1:${port}"
log-enabled = false
`;
}

export function lineProtocol(rover) {
  return ({ t, wheel, pose }) =>
    `telemetry,rover=${rover} v=${wheel.v},w=${wheel.w},x=${pose.x},y=${pose.y},` +
    `theta=${pose.theta},sigma=${pose.sigma} ${Math.round(t * 1000)}`;
}

export async function startInfluxd(program) {
  const folder = scratchFolder();
  const port = await freePort();
  writeFileSync(join(folder, "config"), configuration(folder, port, await freePort()));
  const child = spawn(program, ["run", "-config", join(folder, "config")], { stdio: "ignore" });
  const ended = once(child, "close");
  const url = `http://127.0.0.1:${port}`;
  const query = async (q) =>
    (
      await fetch(`${url}/query?${new URLSearchParams({ db: "bench", q })}`, { method: "POST" })
    ).json();
  const close = async () => {
    child.kill();
    await ended;
    rmSync(folder, { recursive: true });
  };
  await eventually(() => query("CREATE DATABASE bench").catch(() => null), "InfluxDB").catch(
    async (error) => {
      await close();
      throw error;
    },
  );
  return {
    pid: child.pid,
    writeUrl: `${url}/write?db=bench&precision=ms`,
    count: async () =>
      (await query("SELECT count(x) FROM telemetry")).results[0].series[0].values[0][1],
    close,
  };
}
