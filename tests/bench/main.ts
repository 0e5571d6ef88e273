import { cpus } from "node:os";
import { benchRestart } from "./restart";
import { benchUplink } from "./uplink";

console.log(`${cpus().length} cores of ${cpus()[0].model}\n`);
for (const bench of [benchUplink, benchRestart]) {
  await bench();
  console.log();
}
