import { useMemo } from "preact/hooks";
import { useStationTime } from "../state/clock";
import { conditionOf } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useOwned } from "../state/use-owned";
import { palette as paletteStore, roverColour } from "../ui/theme";
import { occupancyRaster } from "./raster";
import type { Marker, Scene } from "./scene";
import { followMap, followTrails } from "./sources";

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
    return [{ name, radius, colour, condition, trail, pose: state.pose, chosen: name === chosen }];
  });
  return markers.sort((a, b) => Number(a.chosen) - Number(b.chosen));
}

/** The session as it is now, and what the map has to own up to. */
export function useScene(session: LiveSession, chosen: string | undefined) {
  const map = useOwned((signal) => followMap(session, "occupancy", signal), [session]);
  const picture = useStore(map.picture);
  const palette = useStore(paletteStore);
  const occupancy = useMemo(() => picture && occupancyRaster(picture, palette), [picture, palette]);
  const scene: Scene = { palette, occupancy, markers: useMarkers(session, chosen) };
  return { scene, readingsLeftOff: picture?.readingsLeftOff ?? 0, failure: useStore(map.failure) };
}
