// A small fleet in closed loop, on open ground with no sensors: enough to play a rescue through.
import { advanced } from "./landmarks.ts";
import { assertFits } from "./openapi.ts";
import { formOf, priorYaml } from "./prior.ts";

const STEP = 0.5; // s

/** Sets up `session` with a rover at each of `places`, and lets them all report once. */
export async function fleetOf(station, session, places, description = {}) {
  const base = `/sessions/${session}`;
  const area = { x_min: -10, y_min: -10, x_max: 20, y_max: 10 };
  await station.call("PUT", base, { rescue: "automatic", area, ...description });
  const rovers = {};
  for (const name of Object.keys(places)) {
    const [x, y, rest = {}] = places[name];
    const path = `${base}/rovers/${name}`;
    await station.call("PUT", path, rest);
    rovers[name] = { name, path, pose: { x, y, theta: 0 }, t: 0, trail: [], state: null };
  }

  /** A rover that is `stuck` turns its wheels in vain, a `deaf` one ignores advice, and a `mute` one sends nothing. */
  async function stepRover(rover) {
    if (rover.mute) return;
    const { v, w } = rover.wheels ?? (rover.deaf ? null : rover.state?.advice) ?? { v: 0, w: 0 };
    const measured = rover.stuck ? { v: 0, w: 0 } : { v, w };
    rover.pose = advanced(rover.pose, measured.v, measured.w, STEP);
    rover.trail.push(rover.pose);
    const record = { t: (rover.t += STEP), pose: rover.pose, wheel: { v, w }, measured };
    rover.state = (await station.push(session, rover.name, [record])).state;
  }

  const fleet = {
    base,
    rovers,
    async step(count = 1) {
      for (let i = 0; i < count; i++)
        for (const rover of Object.values(rovers)) await stepRover(rover);
    },
    /** Steps until `check` gives something truthy, and returns that. */
    async until(check, limit = 400) {
      for (let i = 0; i < limit; i++) {
        const result = await check();
        if (result) return result;
        await fleet.step();
      }
      throw new Error(`never: ${check}\n${JSON.stringify(await fleet.rescue(), null, 1)}`);
    },
    /** The newest rescue, or the newest of one rover. */
    async rescue(name = undefined) {
      const { items } = await station.call("GET", `${base}/rescues?settled=true`);
      for (const item of items) assertFits({ $ref: "#/components/schemas/Rescue" }, item);
      return items.find((item) => !name || item.rover === name);
    },
    reach: (phase, name = undefined) =>
      fleet.until(async () => {
        const rescue = await fleet.rescue(name);
        return rescue?.phase === phase && rescue;
      }),
    send: (name, x, y) => station.call("PUT", `${rovers[name].path}/task`, { kind: "goto", x, y }),
    /** Has a rover sink where it is, and spin its wheels until the station notices. */
    async sink(name) {
      Object.assign(rovers[name], { stuck: true, wheels: { v: 0.4, w: 0 } });
      await fleet.until(() => rovers[name].state.hold);
      rovers[name].wheels = null;
    },
    /** Answers the rover's first command, once it has one. */
    async answer(name, status, detail = undefined) {
      const command = await fleet.until(() => rovers[name].state.commands[0]);
      const path = `${rovers[name].path}/commands/${command.id}`;
      await station.call("PATCH", path, { status, detail });
      await fleet.step();
      return path;
    },
    rule: async (action, body = {}) =>
      station.call("POST", `${base}/rescues/${(await fleet.rescue()).id}/${action}`, body),
    /** Gives the session a map, 30 m by 20, with an obstacle wherever `isWall(x, y)`. */
    build(isWall) {
      const cells = Buffer.alloc(300 * 200).map((_, i) =>
        isWall((i % 300) / 10 - 9.95, 9.95 - Math.floor(i / 300) / 10) ? 0 : 254,
      );
      const image = Buffer.concat([Buffer.from("P5\n300 200\n255\n"), cells]);
      const yaml = priorYaml(0.1, [-10, -10, 0]);
      return station.call("PUT", `${base}/prior`, formOf(yaml, image));
    },
  };
  await fleet.step();
  return fleet;
}

export const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** What happened in a rescue, as "event:rescuer". */
export const storyOf = (rescue) =>
  rescue.history.map(({ event, rescuer }) => (rescuer ? `${event}:${rescuer}` : event));
