import { useEffect, useRef } from "preact/hooks";
import type { Stretch } from "../api/moments";
import { fetchPlot, fetchPlotNames, type Plot } from "../api/plots";
import type { LiveSession } from "../state/live-session";
import { Refresher } from "../state/refresher";
import { Store, useStore } from "../state/store";
import { useOwned } from "../state/use-owned";

/** All that a plot ever holds, however long its range or the page's life. */
const POINTS = 1500;
const PLOT_REST_MS = 500;
const NAMES_REST_MS = 3000;
/** The share of a window that lies after a past moment. */
const LOOK_AHEAD = 0.25;

/** So many seconds up to the moment shown, a fixed range, or else everything. */
export type PlotWindow = number | Stretch | undefined;

/** Fetched again as the rover reports, whichever moment is on show, and at once when `wish` changes. */
function useFollowed<Value>(
  session: LiveSession,
  rover: string,
  fetchValue: (signal: AbortSignal) => Promise<Value>,
  restMs: number,
  wish: unknown[] = [],
) {
  const latest = useRef(fetchValue);
  latest.current = fetchValue;
  const { value, refresher } = useOwned(
    (signal) => {
      const value = new Store<Value | null>(null);
      const refresher = new Refresher(
        async (attempt) => value.set(await latest.current(attempt)),
        restMs,
        signal,
      );
      document.addEventListener("visibilitychange", () => refresher.request(), { signal });
      session.listen(({ type }) => {
        if (type === "reconnected") refresher.restart();
      }, signal);
      return { value, refresher };
    },
    [session, rover],
  );
  const present = useStore(session.liveRovers).find(({ name }) => name === rover);
  const wished = useRef(wish);
  useEffect(() => {
    if (wish.some((part, index) => part !== wished.current[index])) refresher.hurry();
    else if (!document.hidden) refresher.request();
    wished.current = wish;
  }, [refresher, present, ...wish]);
  return { value: useStore(value), failure: useStore(refresher.failure) };
}

export const usePlotNames = (session: LiveSession, rover: string) =>
  useFollowed(
    session,
    rover,
    (signal) => fetchPlotNames(session.name, rover, signal),
    NAMES_REST_MS,
  );

function rangeOf(session: LiveSession, rover: string, window: PlotWindow): Stretch | null {
  if (typeof window !== "number") return window ?? null;
  const present = session.liveRovers.value.find(({ name }) => name === rover)?.state.t ?? 0;
  const to = Math.min(present, (session.at.value ?? Infinity) + window * LOOK_AHEAD);
  return [to - window, to];
}

export type Plotted = Plot & { name: string; range: Stretch | null };

/** The last plot stays until the next has come, and says itself what it is of. */
export function usePlot(session: LiveSession, rover: string, name: string, window: PlotWindow) {
  const load = async (signal: AbortSignal): Promise<Plotted> => {
    const range = rangeOf(session, rover, window);
    const [from, to] = range ?? [];
    const plot = await fetchPlot(session.name, rover, { name, points: POINTS, from, to }, signal);
    // A window that reaches back beyond the first sample is not left half empty.
    const start = typeof window === "number" ? plot.rows[0]?.t : undefined;
    return { ...plot, name, range: range && [start ?? range[0], range[1]] };
  };
  const at = useStore(session.shownAt);
  const wish = [name, window, typeof window === "number" && at];
  return useFollowed(session, rover, load, PLOT_REST_MS, wish);
}
