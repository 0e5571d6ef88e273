// Where the rovers have been, kept up with the session.
import type { Timed } from "../api/series";
import type { Pose } from "../api/types";
import { LiveSeries, type SeriesSource } from "../state/live-series";
import type { LiveSession } from "../state/live-session";
import { Store } from "../state/store";
import type { Point } from "./viewport";

const TRAIL: SeriesSource<Pose> = {
  name: "pose",
  points: 3000,
  uncut: true,
  rowOf: (state) => state.pose,
};

export type Trails = ReadonlyMap<string, Timed<Point>[]>;

/** The trail of each rover, by its name. */
export function followTrails(session: LiveSession, signal: AbortSignal) {
  const trails = new Store<Trails>(new Map());
  const lifetimes = new Map<string, AbortController>();

  const follow = (name: string) => {
    const lifetime = new AbortController();
    const { rows } = new LiveSeries(session, name, TRAIL, lifetime.signal);
    rows.subscribe(() => trails.set(new Map(trails.value).set(name, rows.value ?? [])));
    lifetimes.set(name, lifetime);
  };
  const drop = (name: string) => {
    lifetimes.get(name)?.abort();
    lifetimes.delete(name);
    trails.set(new Map([...trails.value].filter(([other]) => other !== name)));
  };
  const matchFleet = () => {
    const fleet = new Set(session.rovers.value.map(({ name }) => name));
    for (const name of lifetimes.keys()) if (!fleet.has(name)) drop(name);
    for (const name of fleet) if (!lifetimes.has(name)) follow(name);
  };

  const unsubscribe = session.rovers.subscribe(matchFleet);
  signal.addEventListener("abort", () => {
    unsubscribe();
    for (const lifetime of lifetimes.values()) lifetime.abort();
  });
  matchFleet();
  return trails;
}
