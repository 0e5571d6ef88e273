// A session with something of everything, and all that can be read back from it.
import { driveAmong, scatteredLandmarks, sightedRover } from "./landmarks.ts";
import { leak } from "./networks.ts";
import { fleetOf } from "./rescue.ts";
import { tour } from "./room.ts";

const ownIds = ["id", "alert", "command", "rescue"];
const ownTimes = ["created_at", "heard_at", "recomputed", "time_left"];

/** All that can be read of a session, less what is each station's own. */
export async function resultsOf(station, session) {
  const get = (path) => station.text("GET", `/sessions/${session}${path}?settled=true`);
  const plain = async (path) =>
    JSON.parse(await get(path), (key, value) =>
      [...ownIds, ...ownTimes].includes(key) ? undefined : value,
    );
  const results: Record<string, unknown> = {};
  for (const path of [
    "/rovers",
    "/alerts",
    "/hazards",
    "/commands",
    "/rescues",
    "/prior",
    "/rovers/tourist/marks",
  ])
    results[path] = await plain(path);
  const [{ id }] = await station.alerts(session);
  results.history = await plain(`/alerts/${id}/history`);
  for (const path of [
    "/maps/occupancy.json",
    "/rovers/tourist/telemetry.ndjson",
    "/rovers/tourist/series/pose.csv",
    "/rovers/pupil/series/tracking.csv",
  ])
    results[path] = await get(path);
  return results;
}

/** Makes the session "s", and the route, network and teacher that it needs. */
export async function furnish(station) {
  const places = { a: [0, 0, { silent_after: 0 }], b: [-4, 0, { silent_after: 0 }] };
  const fleet = await fleetOf(station, "s", places, { title: "Día 3" });
  await fleet.build((x, y) => Math.hypot(x - 9, y) < 1);
  await fleet.send("a", 3, 3);
  await fleet.sink("a");
  fleet.rovers.a.stuck = false;
  await fleet.answer("b", "completed");
  await fleet.until(() => fleet.rovers.a.state.task.status === "done");
  await station.call(
    "POST",
    `/sessions/s/alerts/${(await station.alerts("s"))[0].id}/acknowledge`,
    { comment: "=1+1" },
  );
  await station.call("POST", "/sessions/s/commands", { kind: "stop" });

  await station.call("PUT", "/networks/leak", leak);
  await station.call("PUT", "/sessions/s/rovers/tourist", {
    silent_after: 0,
    network: { name: "leak" },
  });
  await station.push("s", "tourist", tour(60));
  await station.call("POST", "/sessions/s/rovers/tourist/marks", {
    label: "stuck",
    from: 30,
    to: 45,
  });

  const drive = driveAmong(scatteredLandmarks(), { seconds: 20 }).records;
  await station.call("PUT", "/sessions/school/rovers/teacher", {
    ...sightedRover,
    silent_after: 0,
  });
  await station.push("school", "teacher", drive);
  await station.call("PUT", "/routes/walk", { session: "school", rover: "teacher" });
  await station.call("PUT", "/sessions/s/rovers/pupil", { ...sightedRover, silent_after: 0 });
  await station.call("PUT", "/sessions/s/rovers/pupil/task", { kind: "repeat", route: "walk" });
  await station.push("s", "pupil", drive);
  await station.call("PUT", "/sessions/s/rovers/unheard", {});
}
