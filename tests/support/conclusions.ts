// What a station makes of a log, in a form that two stations can be compared by.
import { createHash } from "node:crypto";

export const roverOf = (session) => `/sessions/${session}/rovers/r`;

/** All that the station concludes about a session with the one rover "r". */
export async function results(station, session) {
  const { t, pose, mobility, mapping } = (
    await station.call("GET", `${roverOf(session)}?settled=true`)
  ).state;
  const digests = {};
  for (const path of [
    "rovers/r/series/pose.csv",
    "rovers/r/series/pose.csv?from=350",
    "rovers/r/series/mobility.csv",
    "maps/occupancy.json",
  ]) {
    const text = await station.text("GET", `/sessions/${session}/${path}`);
    digests[path] = createHash("sha256").update(text).digest("hex");
  }
  const alerts = (await station.alerts(session))
    .filter(({ withdrawn, kind }) => !withdrawn && kind !== "silent")
    .map(({ kind, t, cleared_t }) => ({ kind, t, cleared_t }))
    .sort((a, b) => a.t - b.t);
  return { t, pose, mobility, mapping, digests, alerts };
}
