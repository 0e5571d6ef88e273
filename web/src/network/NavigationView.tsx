import { fetchNavigation } from "../api/tasks";
import type { Navigation, Rover } from "../api/types";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { degrees } from "../ui/format";
import { Graph } from "./Graph";
import type { Finding } from "./NodeCard";

const REFRESH_MS = 500;

/** The sensors are the only evidence: the buses that depend on nothing. */
function readingsOf({ network, marginals }: Navigation) {
  const readings = new Map<string, Finding>();
  for (const { name, kind, parents, states } of network.nodes) {
    const state = states.find((state) => (marginals?.[name]?.[state] ?? 0) > 1 - 1e-9);
    if (kind === "bus" && parents.length === 0 && state)
      readings.set(name, { state, source: "observed" });
  }
  return readings;
}

function Decision({ heading, rover }: { heading: number | null; rover: string }) {
  if (heading === null)
    return (
      <>
        <strong>No heading</strong>
        <span class="clipped muted">
          The network decides only while {rover} is following a path.
        </span>
      </>
    );
  return (
    <>
      <svg class="icon compass" viewBox="0 0 16 16" aria-hidden="true">
        <path d="M2 8h12M10 4l4 4-4 4" transform={`rotate(${(-heading * 180) / Math.PI} 8 8)`} />
      </svg>
      <strong>Heading {degrees(heading)}</strong>
      <span class="clipped muted">
        anticlockwise from east. The nodes’ directions are relative to the planned path.
      </span>
    </>
  );
}

export function NavigationView({ session, rover }: { session: string; rover: Rover }) {
  const { value, failure } = useFetched(
    (signal) => fetchNavigation(session, rover.name, signal),
    [session, rover.name],
    { everyMs: REFRESH_MS },
  );
  return (
    <section class="network" aria-label="Navigation network">
      <header>{value && <Decision heading={value.heading} rover={rover.name} />}</header>
      <Failure detail={failure} />
      {value && (
        <Graph network={value.network} marginals={value.marginals} findings={readingsOf(value)} />
      )}
    </section>
  );
}
