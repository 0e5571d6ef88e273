import { useMemo, useState } from "preact/hooks";
import type { Rover, Tracked } from "../api/types";
import { LaneChart } from "../chart/LaneChart";
import { LaneValues } from "../chart/LaneValues";
import { TRACKING_LANES, trackingData } from "../chart/tracking-data";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useSeries, WINDOWS } from "../state/use-series";
import { Failure } from "../ui/action";
import { moment } from "../ui/format";
import { Segments } from "../ui/Segments";

export function TrackingHistory({ session, rover }: { session: LiveSession; rover: Rover }) {
  const [span, setSpan] = useState<number | undefined>(300);
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const { rows, from, to, failure } = useSeries<Tracked>(session, rover.name, {
    name: "tracking",
    span,
    rowOf: (state) => state.tracking,
  });
  const { data, scales } = useMemo(
    () => trackingData(rows?.filter(({ t }) => t >= from) ?? []),
    [rows, from],
  );
  const now = useStationTime();

  const pointed = rows?.findLast(({ t }) => t === pointedAt);
  const shownAt = pointed?.t ?? rover.state.t;
  const values = TRACKING_LANES.map(({ key, label, format }, index) => {
    const value = (pointed ?? rover.state.tracking)?.[key];
    return { label, scale: scales[index], text: value == null ? "–" : format(value) };
  });

  return (
    <section class="history" aria-label="Offset and confidence">
      <header>
        <h3>Offset and confidence</h3>
        {shownAt !== null && <span class="muted">at {moment(shownAt, now)}</span>}
        <Failure detail={failure} />
        <Segments label="Time window" options={WINDOWS} chosen={span} choose={setSpan} />
      </header>
      <div class="lanes">
        <LaneValues values={values} />
        <LaneChart
          label="The offset from the taught pose, and the confidence in it, over time"
          lanes={TRACKING_LANES}
          {...{ data, from, to }}
          onPoint={setPointedAt}
        />
      </div>
    </section>
  );
}
