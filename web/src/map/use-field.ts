import { useMemo } from "preact/hooks";
import { fetchFieldGrid, fetchTracks, fieldMap } from "../api/fields";
import { isFieldLayer } from "../api/maps";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { useSolved } from "../state/use-solved";
import { palette as paletteStore } from "../ui/theme";
import { rampColours } from "./colours";
import { fieldPicture } from "./field-picture";
import { rasterOf } from "./raster";

function useFieldMap(session: LiveSession, field: string | undefined, variance: boolean) {
  const map = field && fieldMap(field, variance);
  const { value: grid, failure } = useSolved(
    session,
    map ? (signal) => fetchFieldGrid(session.name, map, session.at.value, signal) : null,
    [map],
  );
  const palette = useStore(paletteStore);
  const ramp = variance ? palette.deviation : palette.field;
  const colours = useMemo(() => rampColours(ramp), [ramp]);
  const picture = useMemo(() => grid && fieldPicture(grid, variance), [grid, variance]);
  const raster = useMemo(
    () => picture && { ...rasterOf(picture, colours), smooth: true },
    [picture, colours],
  );
  return { raster, range: picture?.range ?? null, failure };
}

/** The field's map and the chosen rover's tracks, while a layer of the field is on show. */
export function useField(session: LiveSession, chosen: string | undefined, layers: Layers) {
  const field = isFieldLayer(layers.layer) ? layers.field : undefined;
  const map = useFieldMap(session, field, layers.layer === "field-deviation");
  const rover = field && chosen && session.rover(chosen)?.state.fields.length ? chosen : undefined;
  const tracks = useSolved(
    session,
    rover ? (signal) => fetchTracks(session.name, rover, session.at.value, signal) : null,
    [],
    rover,
  );
  return { ...map, tracks: tracks.value, failure: map.failure ?? tracks.failure };
}
