// Writes this schema's fixture: a small database with a row in every table, and what the API says
// of it. Run it with `make database-fixture`, once, in the change that adds a migration.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { databaseFixtures, readStored, schemaOf } from "./databases.ts";
import { furnish } from "./furnished.ts";
import { Station } from "./station.ts";

async function storedPaths(station) {
  const paths = ["/sessions", "/tokens", "/webhook", "/networks/leak.bif", "/routes/walk"];
  for (const kind of ["alerts", "commands", "hazards", "rescues", "prior", "rovers/tourist/marks"])
    paths.push(`/sessions/s/${kind}`);
  for (const { id } of await station.alerts("s")) paths.push(`/sessions/s/alerts/${id}/history`);
  for (const rover of ["a", "pupil"]) paths.push(`/sessions/s/rovers/${rover}/task`);
  for (const session of ["s", "school"])
    for (const { name } of (await station.call("GET", `/sessions/${session}/rovers`)).items)
      for (const part of ["", "/telemetry.ndjson"])
        paths.push(`/sessions/${session}/rovers/${name}${part}`);
  return paths;
}

const station = await Station.start();
await furnish(station);
await station.push("s", "tourist", [{ t: 0.05, values: { late: 1 } }]);
const viewer = await station.call("POST", "/tokens", { name: "wall", role: "viewer" });
const signIn = await station.request("POST", "/login", { token: viewer.token }, { token: null });
await signIn.arrayBuffer();
// Set last, and with no rover that can fall silent, so that it is never called.
await station.call("PUT", "/webhook", { url: "https://hooks.invalid/cairn", secret: "unused" });
const answers = {};
for (const path of await storedPaths(station)) answers[path] = await readStored(station, path);
await station.stop();

const database = readFileSync(join(station.data, "cairn.db"));
const stem = join(databaseFixtures, String(schemaOf(database)).padStart(4, "0"));
writeFileSync(`${stem}.db.gz`, gzipSync(database, { level: 9 }), { flag: "wx" });
writeFileSync(`${stem}.json.gz`, gzipSync(JSON.stringify({ token: viewer.token, answers })));
await station.close();
