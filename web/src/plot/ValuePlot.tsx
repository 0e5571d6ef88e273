import type { Rover } from "../api/types";
import type { LiveSession } from "../state/live-session";

export function ValuePlot({ rover }: { session: LiveSession; rover: Rover }) {
  return <section class="value-plot" aria-label="Plot" data-rover={rover.name} />;
}
