import { LiveSeries, type SeriesSource } from "./live-series";
import type { LiveSession } from "./live-session";
import { useStore } from "./store";
import { useOwned } from "./use-owned";

/** About one for each pixel of a wide chart. */
const POINTS = 1500;

export const WINDOWS = [
  { label: "1 min", value: 60 },
  { label: "5 min", value: 300 },
  { label: "1 h", value: 3600 },
  { label: "All", value: undefined },
];

/** The rows for a chart, and the ends of its time axis. */
export function useSeries<Row>(
  session: LiveSession,
  rover: string,
  source: Omit<SeriesSource<Row>, "points">,
) {
  const series = useOwned(
    (signal) => new LiveSeries<Row>(session, rover, { ...source, points: POINTS }, signal),
    [session, rover, source.name, source.span],
  );
  const rows = useStore(series.rows);
  const end = Math.max(session.rover(rover)?.state.t ?? 0, rows?.at(-1)?.t ?? -Infinity);
  const from = Math.max(end - (source.span ?? Infinity), rows?.[0]?.t ?? end);
  return { rows, from, to: Math.max(end, from + 1), failure: useStore(series.refresher.failure) };
}
