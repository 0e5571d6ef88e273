import type { Inputs } from "preact/hooks";
import type { LiveSession, SessionEvent } from "./live-session";
import { Refresher } from "./refresher";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

const REST_MS = 1500;

/**
 * What the station solves from all the samples of a field. One more can change any of it, so it is
 * fetched whole, with news of the map or of `rover`. Without `fetchValue` nothing is fetched.
 */
export function useSolved<Value>(
  session: LiveSession,
  fetchValue: ((signal: AbortSignal) => Promise<Value>) | null,
  inputs: Inputs,
  rover?: string,
) {
  const { value, failure } = useOwned(
    (signal) => {
      const value = new Store<Value | null>(null);
      const load = async (attempt: AbortSignal) => {
        if (fetchValue) value.set(await fetchValue(attempt));
      };
      const refresher = new Refresher(load, REST_MS, signal);
      const concerns = (event: SessionEvent) => !("rover" in event) || event.rover === rover;
      session.keepFresh(refresher, concerns, signal);
      return { value, failure: refresher.failure };
    },
    [session, rover, ...inputs],
  );
  return { value: useStore(value), failure: useStore(failure) };
}
