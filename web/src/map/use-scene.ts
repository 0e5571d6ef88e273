import { useMemo } from "preact/hooks";
import { isFieldLayer, type MapLayer } from "../api/maps";
import type { Pair, Period } from "../api/routes";
import type { Task } from "../api/types";
import { useStationTime } from "../state/clock";
import { conditionOf } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { useOwned } from "../state/use-owned";
import type { Sonar } from "../state/use-sonar";
import { palette as paletteStore, roverColour } from "../ui/theme";
import { dropoutColours, entropyColours, occupancyColours } from "./colours";
import { rasterOf } from "./raster";
import type { Approach, Course, Marker, Scene } from "./scene";
import { followMap, followTrails } from "./sources";
import { useField } from "./use-field";
import { pointOf } from "./viewport";

function courseOf(task: Task): Course | null {
  if (task.kind === "idle" || task.status !== "running") return null;
  if (task.kind === "rescue" && task.phase !== "approaching") return null;
  // An order's own goal is known before anything has been planned.
  const goal = task.kind === "goto" ? { x: task.x, y: task.y } : task.goal;
  return { goal, path: (task.path ?? []).map(pointOf), heading: task.heading };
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
    const trail = trails.get(name) ?? [];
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
  const all = useStore(session.rescues).flatMap(({ id, rescuer, path, candidates }) => {
    const offered = offers.find(({ rescue }) => rescue === id)?.rover;
    const candidate = candidates.find(({ rover }) => rover === offered);
    return [approach(rescuer, path, true), approach(offered ?? null, candidate?.path ?? [], false)];
  });
  return all.filter(({ path }) => path.length > 0);
}

const lessonOf = (markers: Marker[], { from = -Infinity, to = Infinity }: Period) =>
  markers.find(({ chosen }) => chosen)?.trail.filter(({ t }) => t >= from && t <= to) ?? [];

function useMap(session: LiveSession, layer: MapLayer | undefined) {
  const map = useOwned((signal) => followMap(session, layer, signal), [session, layer]);
  const picture = useStore(map.picture);
  const palette = useStore(paletteStore);
  const prior = picture?.prior ?? 0.5;
  const colours = useMemo(
    () => (layer === "entropy" ? entropyColours(palette) : occupancyColours(palette, prior)),
    [layer, palette, prior],
  );
  const raster = useMemo(() => picture && rasterOf(picture, colours), [picture, colours]);
  return { raster, readingsLeftOff: picture?.readingsLeftOff ?? 0, failure: useStore(map.failure) };
}

/** The session as it is now, and what the map has to own up to. `share` places any wipe. */
export function useScene(
  session: LiveSession,
  chosen: string | undefined,
  layers: Layers,
  share: number,
  sonar: Sonar | null,
  period: Period | null,
) {
  const { layer, versus } = layers;
  const map = useMap(session, isFieldLayer(layer) ? undefined : layer);
  const other = useMap(session, versus);
  const field = useField(session, chosen, layers);
  const palette = useStore(paletteStore);
  const markers = useMarkers(session, chosen);
  const scene: Scene = {
    palette,
    raster: map.raster ?? field.raster,
    range: field.range,
    wipe: versus ? { raster: other.raster, share } : null,
    area: useStore(session.description)?.area ?? null,
    hazards: useStore(session.hazards),
    approaches: useApproaches(session),
    readings: sonar?.tinted ?? [],
    cone: sonar?.picked ?? null,
    tintOf: useMemo(() => dropoutColours(palette), [palette]),
    markers,
    tracks: field.tracks,
    lesson: period ? lessonOf(markers, period) : [],
  };
  const failure = map.failure ?? other.failure ?? field.failure;
  return { scene, readingsLeftOff: map.readingsLeftOff, failure };
}
