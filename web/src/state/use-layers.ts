import { fieldsOf } from "../api/fields";
import { isFieldLayer, isOccupancy, type MapLayer } from "../api/maps";
import { hasSonar } from "../api/sonar";
import { address } from "./address";
import type { LiveSession } from "./live-session";
import { useStore } from "./store";

export interface Layers {
  layer: MapLayer;
  /** What lies to the right of the wipe, while there is one. */
  versus?: MapLayer;
  /** Some rover has a sonar, so there are three occupancy maps. */
  sonar: boolean;
  /** Those that any rover has sampled, and the chosen one. */
  fields: string[];
  field?: string;
}

/** Those that the address asks for, as far as the session has them. */
export function useLayers(session: LiveSession): Layers {
  const wanted = useStore(address);
  const rovers = useStore(session.rovers);
  const fields = fieldsOf(rovers);
  const field = fields.find((name) => name === wanted.field) ?? fields[0];
  const offered = { sonar: rovers.some(hasSonar), fields, field };
  const { layer = field ? "field" : "occupancy", versus } = wanted;
  if (layer === "entropy" || (field && isFieldLayer(layer))) return { layer, ...offered };
  if (offered.sonar && isOccupancy(layer)) return { layer, versus, ...offered };
  return { layer: "occupancy", ...offered };
}
