import { useMemo } from "preact/hooks";
import { fetchReadings, hasSonar, type Reading } from "../api/sonar";
import type { Rover } from "../api/types";
import { address, type DropoutWindow } from "./address";
import type { LiveSession, SessionEvent } from "./live-session";
import { Refresher } from "./refresher";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

const REST_MS = 750;
const POINTS = 2000;
/** Seconds for which a sensor's reading counts as its latest. */
const LATEST_SPAN = 10;
const SPANS: Record<DropoutWindow, number> = { "10s": LATEST_SPAN, "1min": 60, all: Infinity };

/**
 * The last `span` seconds of a rover's readings. Any news of the map can change what every one of
 * them is thought to be, so they are fetched whole and never appended to.
 */
function useReadings(session: LiveSession, rover: string | undefined, span: number | undefined) {
  const { readings, failure } = useOwned(
    (signal) => {
      const readings = new Store<Reading[] | null>(null);
      const load = async (attempt: AbortSignal) => {
        if (rover === undefined || span === undefined) return;
        const start = (session.rover(rover)?.state.t ?? -Infinity) - span;
        const from = Number.isFinite(start) ? start : undefined;
        const query = { points: POINTS, from, at: session.shownAt.value };
        readings.set(await fetchReadings(session.name, rover, query, attempt));
      };
      const refresher = new Refresher(load, REST_MS, signal);
      const concerns = (event: SessionEvent) => !("rover" in event) || event.rover === rover;
      session.keepFresh(refresher, concerns, signal);
      return { readings, failure: refresher.failure };
    },
    [session, rover, span],
  );
  return { readings: useStore(readings), failure: useStore(failure) };
}

/** A sensor's name, to follow its latest reading, or one reading. */
export type Choice = string | Reading | null;

/** A chosen reading outlives the window, and while it is in there it keeps up with the map. */
function readingOf(choice: Choice, latest: Map<string, Reading>, tinted: Reading[] | null) {
  if (typeof choice === "string") return latest.get(choice) ?? null;
  if (!choice || !tinted) return null;
  return tinted.find(({ t, sensor }) => t === choice.t && sensor === choice.sensor) ?? choice;
}

/** The chosen rover's sonar readings, which the map and the sonar panel share. */
export function useSonar(session: LiveSession, rover: Rover | undefined) {
  const name = rover && hasSonar(rover) ? rover.name : undefined;
  const { dropouts } = useStore(address);
  const span = dropouts && SPANS[dropouts];
  const recent = useReadings(session, name, LATEST_SPAN);
  const longer = useReadings(session, name, span === LATEST_SPAN ? undefined : span);
  const tinted = (span === LATEST_SPAN ? recent : longer).readings;
  const latest = useMemo(
    () => new Map(recent.readings?.map((reading) => [reading.sensor, reading])),
    [recent.readings],
  );
  const choices = useOwned(() => new Store<Choice>(null), [session, name]);
  const choice = useStore(choices);
  return {
    /** By sensor. */
    latest,
    /** Those to draw on the map; null if none are wanted. */
    tinted,
    choice,
    picked: readingOf(choice, latest, tinted),
    pick: (next: Choice) => choices.set(next),
    failure: recent.failure ?? longer.failure,
  };
}

export type Sonar = ReturnType<typeof useSonar>;
