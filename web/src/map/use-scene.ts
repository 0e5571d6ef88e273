import { useMemo } from "preact/hooks";
import { fetchTracks } from "../api/fields";
import { momentOf } from "../api/moments";
import type { Pair, Period } from "../api/routes";
import type { Timed } from "../api/series";
import type { Rover, Task } from "../api/types";
import { useStationTime } from "../state/clock";
import { conditionOf } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { type Layers, opacityOf, shownSheets } from "../state/use-layers";
import { useOwned } from "../state/use-owned";
import { useSolved } from "../state/use-solved";
import type { Sonar } from "../state/use-sonar";
import { palette as paletteStore, roverColour } from "../ui/theme";
import { dropoutColours } from "./colours";
import type { Approach, Course, Marker, Scene } from "./scene";
import { followTrails } from "./sources";
import { useSheets } from "./use-sheets";
import { type Point, pointOf } from "./viewport";

function courseOf(task: Task): Course | null {
  if (task.kind === "idle" || task.status !== "running") return null;
  if (task.kind === "rescue" && task.phase !== "approaching") return null;
  // An order's own goal is known before anything has been planned.
  const goal = task.kind === "goto" ? { x: task.x, y: task.y } : task.goal;
  return { goal, path: (task.path ?? []).map(pointOf), heading: task.heading };
}

/** As far as a past state, which it ends at although the trail is thinned. */
function cutAt({ t, pose }: Rover["state"], trail: Timed<Point>[]) {
  return t === null || !pose ? [] : [...trail.filter((row) => row.t < t), { ...pose, t }];
}

function useMarkers(session: LiveSession, chosen: string | undefined) {
  const trails = useStore(useOwned((signal) => followTrails(session, signal), [session]));
  const palette = useStore(paletteStore);
  const linked = useStore(session.link) === "live";
  const now = useStationTime();
  const markers = useStore(session.rovers).flatMap((rover, index): Marker[] => {
    const { name, radius, state } = rover;
    if (!state.pose) return [];
    const colour = roverColour(palette, index);
    const condition = conditionOf(rover, now, linked);
    const whole = trails.get(name) ?? [];
    const trail = momentOf(rover) === null ? whole : cutAt(state, whole);
    const [pose, course] = [state.pose, courseOf(state.task)];
    return [{ name, radius, colour, condition, trail, pose, course, chosen: name === chosen }];
  });
  return markers.sort((a, b) => Number(a.chosen) - Number(b.chosen));
}

function useApproaches(session: LiveSession): Approach[] {
  const rovers = useStore(session.rovers);
  const offers = useStore(session.offers);
  const palette = useStore(paletteStore);
  const approach = (rover: string | null, path: Pair[], underWay: boolean) => {
    const index = rovers.findIndex(({ name }) => name === rover);
    return { path: path.map(pointOf), colour: roverColour(palette, index), underWay };
  };
  // Rescues are known only as they are now.
  const past = useStore(session.at) !== null;
  const all = useStore(session.rescues).flatMap(({ id, rescuer, path, candidates }) => {
    const offered = offers.find(({ rescue }) => rescue === id)?.rover;
    const candidate = candidates.find(({ rover }) => rover === offered);
    return [approach(rescuer, path, true), approach(offered ?? null, candidate?.path ?? [], false)];
  });
  return past ? [] : all.filter(({ path }) => path.length > 0);
}

const lessonOf = (markers: Marker[], { from = -Infinity, to = Infinity }: Period) =>
  markers.find(({ chosen }) => chosen)?.trail.filter(({ t }) => t >= from && t <= to) ?? [];

/** The chosen rover's, while a layer of a field is on show. */
function useTracks(session: LiveSession, chosen: string | undefined, layers: Layers) {
  const wanted = opacityOf(layers, "trails") > 0 && shownSheets(layers).some(({ field }) => field);
  const rover = wanted && chosen && session.rover(chosen)?.state.fields.length ? chosen : undefined;
  return useSolved(
    session,
    rover ? (signal) => fetchTracks(session.name, rover, session.at.value, signal) : null,
    [],
    rover,
  );
}

/** The session at the moment on show, and what the map has to own up to. `share` places any wipe. */
export function useScene(
  session: LiveSession,
  chosen: string | undefined,
  layers: Layers,
  share: number,
  sonar: Sonar | null,
  period: Period | null,
) {
  const { sheets, failure } = useSheets(session, layers, share);
  const tracks = useTracks(session, chosen, layers);
  const palette = useStore(paletteStore);
  const markers = useMarkers(session, chosen);
  const scene: Scene = {
    palette,
    sheets,
    opacities: {
      trails: opacityOf(layers, "trails"),
      paths: opacityOf(layers, "paths"),
      hazards: opacityOf(layers, "hazards"),
    },
    area: useStore(session.description)?.area ?? null,
    hazards: useStore(session.hazards),
    approaches: useApproaches(session),
    readings: sonar?.tinted ?? [],
    cone: sonar?.picked ?? null,
    tintOf: useMemo(() => dropoutColours(palette), [palette]),
    markers,
    tracks: tracks.value,
    lesson: period ? lessonOf(markers, period) : [],
    ruler: [],
  };
  const readingsLeftOff = sheets[0]?.raster.map.readings_left_off ?? 0;
  return { scene, readingsLeftOff, failure: failure ?? tracks.failure };
}
