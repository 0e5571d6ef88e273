// The layers of cells that are on show, each kept up with the session.
import { useLayoutEffect } from "preact/hooks";
import { fieldMap } from "../api/fields";
import { withMoment } from "../api/moments";
import { fetchTiles, type TiledMap, tilesPath } from "../api/tiles";
import type { LiveSession } from "../state/live-session";
import { Refresher } from "../state/refresher";
import { Store, useStore } from "../state/store";
import { type Layers, opacityOf, type Sheet, shownSheets } from "../state/use-layers";
import { useOwned } from "../state/use-owned";
import { palette as paletteStore } from "../ui/theme";
import { Mosaic } from "./raster";
import type { ShownSheet } from "./scene";

const MAP_REST_MS = 750;
/** The station solves a field anew for each request. */
const FIELD_REST_MS = 1500;

/** As the station knows it. */
const nameOf = ({ layer, field }: Sheet) =>
  field ? fieldMap(field, layer === "field-deviation") : layer;

/** Each version stays until the next has come whole. */
function follow(session: LiveSession, sheet: Sheet, changed: () => void) {
  const lifetime = new AbortController();
  const map = new Store<TiledMap | null>(null);
  const load = async (attempt: AbortSignal) => {
    const path = withMoment(tilesPath(session.name, nameOf(sheet)), session);
    map.set(await fetchTiles(path, map.value, attempt));
  };
  const refresher = new Refresher(load, sheet.field ? FIELD_REST_MS : MAP_REST_MS, lifetime.signal);
  session.keepFresh(refresher, ({ type }) => type === "map", lifetime.signal);
  for (const store of [map, refresher.failure]) store.subscribe(changed);
  return { lifetime, map, failure: refresher.failure, mosaic: new Mosaic(sheet.layer) };
}

/** Holds the maps that are wanted, and no others. */
class Atlas {
  readonly changes = new Store(0);
  readonly maps = new Map<string, ReturnType<typeof follow>>();

  constructor(
    private readonly session: LiveSession,
    signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.want([]));
  }

  want(sheets: Sheet[]) {
    for (const [name, { lifetime }] of this.maps) {
      if (sheets.some((sheet) => nameOf(sheet) === name)) continue;
      lifetime.abort();
      this.maps.delete(name);
    }
    const changed = () => this.changes.set(this.changes.value + 1);
    for (const sheet of sheets)
      if (!this.maps.has(nameOf(sheet)))
        this.maps.set(nameOf(sheet), follow(this.session, sheet, changed));
  }
}

/** The two sides of a wipe, which meet at `share` of the width, or else the sheet right across. */
function spread(sheet: Sheet, { versus }: Layers, share: number) {
  if (!versus || sheet.key !== "occupancy") return [{ ...sheet, from: 0, to: 1 }];
  return [
    { ...sheet, from: 0, to: share },
    { ...sheet, layer: versus, from: share, to: 1 },
  ];
}

export function useSheets(session: LiveSession, layers: Layers, share: number) {
  const wanted = shownSheets(layers).flatMap((sheet) => spread(sheet, layers, share));
  const atlas = useOwned((signal) => new Atlas(session, signal), [session]);
  useLayoutEffect(() => atlas.want(wanted), [atlas, wanted.map(nameOf).join()]);
  useStore(atlas.changes);
  const palette = useStore(paletteStore);
  const sheets = wanted.flatMap((sheet): ShownSheet[] => {
    const followed = atlas.maps.get(nameOf(sheet));
    if (!followed?.map.value) return [];
    const raster = followed.mosaic.rasterOf(followed.map.value, palette);
    return [{ ...sheet, raster, opacity: opacityOf(layers, sheet.key) }];
  });
  const failures = wanted.map((sheet) => atlas.maps.get(nameOf(sheet))?.failure.value);
  return { sheets, failure: failures.find(Boolean) ?? null };
}
