import type { MapLayer } from "../api/maps";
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
}

/** Those that the address asks for, as far as the session has them. */
export function useLayers(session: LiveSession): Layers {
  const { layer = "occupancy", versus } = useStore(address);
  const sonar = useStore(session.rovers).some(hasSonar);
  if (layer === "entropy") return { layer, sonar };
  return sonar ? { layer, versus, sonar } : { layer: "occupancy", sonar };
}
