import { useEffect, useMemo } from "preact/hooks";
import { fetchTimeline, type RoverTimeline, type Stretch, type Timeline } from "../api/moments";
import type { Rover } from "../api/types";
import type { LiveSession } from "../state/live-session";
import { Refresher } from "../state/refresher";
import { Store, useStore } from "../state/store";
import { useOwned } from "../state/use-owned";
import { marksOf } from "./marks";
import { TimeScale } from "./scale";

const REST_MS = 2000;

function followTimeline(session: LiveSession, signal: AbortSignal) {
  const timeline = new Store<Timeline | null>(null);
  const load = async (attempt: AbortSignal) =>
    timeline.set(await fetchTimeline(session.name, attempt));
  const refresher = new Refresher(load, REST_MS, signal);
  session.listen(({ type }) => {
    if (type === "reconnected") refresher.restart();
  }, signal);
  return { timeline, refresher };
}

/** When a rover was reporting. Its live state may be later than the timeline. */
function spellsOf({ name, first_t, last_t, gaps }: RoverTimeline, rovers: Rover[]): Stretch[] {
  if (first_t === null || last_t === null) return [];
  const edges = [first_t, ...[...gaps].sort(([a], [b]) => a - b).flat(), last_t];
  const spells = edges.flatMap((from, index): Stretch[] =>
    index % 2 ? [] : [[from, edges[index + 1] ?? from]],
  );
  const present = rovers.find((rover) => rover.name === name)?.state.t ?? last_t;
  return present > last_t ? [...spells, [present, present]] : spells;
}

/** Only what no rover reported in is a gap in the whole. */
function scaleOf(spells: Stretch[]) {
  const [first, ...rest] = spells.sort(([a], [b]) => a - b);
  if (!first) return null;
  const gaps: Stretch[] = [];
  let end = first[1];
  for (const [from, to] of rest) {
    if (from > end) gaps.push([end, from]);
    end = Math.max(end, to);
  }
  return new TimeScale([first[0], end], gaps);
}

/** The session's whole span, which is null until it has a record, and what is marked on it. */
export function useTimeline(session: LiveSession) {
  const followed = useOwned((signal) => followTimeline(session, signal), [session]);
  const timeline = useStore(followed.timeline);
  const rovers = useStore(session.liveRovers);
  const alerts = useStore(session.liveAlerts);
  useEffect(() => {
    if (session.link.value === "live") followed.refresher.request();
  }, [followed, rovers, alerts]);
  const scale = useMemo(
    () => scaleOf(timeline?.rovers.flatMap((rover) => spellsOf(rover, rovers)) ?? []),
    [timeline, rovers],
  );
  const marks = useMemo(() => marksOf(timeline?.rovers ?? []), [timeline]);
  return { scale, marks, loaded: timeline !== null, failure: useStore(followed.refresher.failure) };
}
