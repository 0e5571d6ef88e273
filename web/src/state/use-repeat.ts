import { type Belief, fetchBelief, fetchFollowedRoute } from "../api/routes";
import type { Rover } from "../api/types";
import type { LiveSession, SessionEvent } from "./live-session";
import { Refresher } from "./refresher";
import { Store, useStore } from "./store";
import { useFetched } from "./use-fetched";
import { useOwned } from "./use-owned";

const REST_MS = 250;

function followBelief(session: LiveSession, rover: string | undefined, signal: AbortSignal) {
  const belief = new Store<Belief | null>(null);
  const load = async (attempt: AbortSignal) => {
    if (rover) belief.set(await fetchBelief(session.name, rover, session.shownAt.value, attempt));
  };
  const refresher = new Refresher(load, REST_MS, signal);
  const concerns = (event: SessionEvent) => "rover" in event && event.rover === rover;
  session.keepFresh(refresher, concerns, signal);
  return { belief, failure: refresher.failure };
}

/** The route that a rover repeats, and where on it the rover is. No rover, no requests. */
export function useRepeat(session: LiveSession, repeater: Rover | undefined) {
  const rover = repeater?.name;
  const inputs = [session, rover, repeater?.state.task.id];
  const route = useFetched(
    async (signal) => (rover ? fetchFollowedRoute(session.name, rover, signal) : null),
    inputs,
  );
  const followed = useOwned((signal) => followBelief(session, rover, signal), inputs);
  const failure = useStore(followed.failure);
  return {
    route: route.value,
    belief: useStore(followed.belief),
    failure: route.failure ?? failure,
  };
}

export type Repeat = ReturnType<typeof useRepeat>;
