import { fieldsOf } from "../api/fields";
import { isFieldLayer, isOccupancy, type MapLayer } from "../api/maps";
import { hasSonar } from "../api/sonar";
import { address, amendAddress } from "./address";
import type { LiveSession } from "./live-session";
import { useStore } from "./store";

/** What is drawn in lines, over all the cells. */
export const DRAWINGS = ["trails", "paths", "hazards"] as const;

export type Drawing = (typeof DRAWINGS)[number];

/** A layer of cells. */
export interface Sheet {
  /** Its name in the address. */
  key: string;
  layer: MapLayer;
  field?: string;
}

export interface Layers {
  /** The base, which lies under any others. */
  layer: MapLayer;
  /** What lies to the right of the wipe, while there is one. */
  versus?: MapLayer;
  /** Some rover has a sonar, so there are three occupancy maps. */
  sonar: boolean;
  /** Those that any rover has sampled, and the chosen one. */
  fields: string[];
  field?: string;
  /** From 0 to 1, by key, where it is not the usual. */
  opacities: ReadonlyMap<string, number>;
}

function sheetOf(layer: MapLayer, field?: string): Sheet {
  if (isFieldLayer(layer)) return { key: `${layer}.${field}`, layer, field };
  return { key: isOccupancy(layer) ? "occupancy" : layer, layer };
}

export const baseOf = ({ layer, field }: Layers) => sheetOf(layer, field);

/** All that the session has, from the top down. */
export const sheetsOf = ({ layer, fields }: Layers) => [
  sheetOf(isOccupancy(layer) ? layer : "occupancy"),
  sheetOf("entropy"),
  ...fields.flatMap((field) => [sheetOf("field-deviation", field), sheetOf("field", field)]),
];

const usualOpacity = (layers: Layers, key: string) =>
  Number(key === baseOf(layers).key || DRAWINGS.some((drawing) => drawing === key));

export const opacityOf = (layers: Layers, key: string) =>
  layers.opacities.get(key) ?? usualOpacity(layers, key);

/** Those on show, from the bottom up. */
export function shownSheets(layers: Layers) {
  const base = baseOf(layers);
  const others = sheetsOf(layers).filter(({ key }) => key !== base.key);
  return [base, ...others.reverse()].filter(({ key }) => opacityOf(layers, key) > 0);
}

/** Such as "entropy:40,trails:0", in percent. Whatever is malformed is passed over. */
function readOpacities(text = "") {
  const entries = text.split(",").flatMap((entry) => {
    const [, key, percent] = /^([\w.-]+):(100|\d\d?)$/.exec(entry) ?? [];
    return key ? [[key, Number(percent) / 100] as const] : [];
  });
  return new Map(entries);
}

function writeOpacities(opacities: ReadonlyMap<string, number>) {
  const entries = [...opacities].map(([key, opacity]) => `${key}:${Math.round(opacity * 100)}`);
  amendAddress({ layers: entries.join() || undefined });
}

export function setOpacity(layers: Layers, key: string, opacity: number) {
  const opacities = new Map(layers.opacities).set(key, opacity);
  if (opacity === usualOpacity(layers, key)) opacities.delete(key);
  writeOpacities(opacities);
}

/** For a change of base: the new one shows in full, and the old one goes. */
export function resetBases(layers: Layers, next: MapLayer) {
  const bases = [baseOf(layers).key, sheetOf(next, layers.field).key];
  writeOpacities(new Map([...layers.opacities].filter(([key]) => !bases.includes(key))));
}

/** Those that the address asks for, as far as the session has them. */
export function useLayers(session: LiveSession): Layers {
  const wanted = useStore(address);
  const rovers = useStore(session.rovers);
  const fields = fieldsOf(rovers);
  const field = fields.find((name) => name === wanted.field) ?? fields[0];
  const opacities = readOpacities(wanted.layers);
  const offered = { sonar: rovers.some(hasSonar), fields, field, opacities };
  const { layer = field ? "field" : "occupancy", versus } = wanted;
  if (layer === "entropy" || (field && isFieldLayer(layer))) return { layer, ...offered };
  if (offered.sonar && isOccupancy(layer)) return { layer, versus, ...offered };
  return { layer: "occupancy", ...offered };
}
