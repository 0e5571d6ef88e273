import { cpus } from "node:os";
import { benchAlerts } from "./alerts";
import { benchCapacity } from "./capacity";
import { benchConsole } from "./console";
import { benchLogs } from "./logs";
import { benchNetworks } from "./networks";
import { benchRestart } from "./restart";
import { benchRoutes } from "./routes";
import { benchScans } from "./scans";
import { benchScaling } from "./scaling";
import { benchSequential } from "./sequential";
import { benchSmoother } from "./smoother";
import { benchSonar } from "./sonar";
import { benchUplink } from "./uplink";

const benches = {
  uplink: benchUplink,
  logs: benchLogs,
  restart: benchRestart,
  alerts: benchAlerts,
  networks: benchNetworks,
  scans: benchScans,
  sonar: benchSonar,
  smoother: benchSmoother,
  routes: benchRoutes,
  sequential: benchSequential,
  console: benchConsole,
  capacity: benchCapacity,
  scaling: benchScaling,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benches);
if (!chosen.every((name) => Object.hasOwn(benches, name))) {
  console.error(`The benchmarks are: ${Object.keys(benches).join(", ")}`);
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of chosen) {
  await benches[name]();
  console.log();
}
