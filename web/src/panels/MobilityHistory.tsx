import { useMemo, useState } from "preact/hooks";
import type { Mobility, Rover } from "../api/types";
import { LaneChart } from "../chart/LaneChart";
import { MOBILITY_LANES, mobilityData, probabilityOf, rowAt } from "../chart/mobility-data";
import { AXIS_HEIGHT } from "../chart/time-axis";
import { useStationTime } from "../state/clock";
import { LiveSeries } from "../state/live-series";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useOwned } from "../state/use-owned";
import { Failure } from "../ui/action";
import { moment, percentIfKnown } from "../ui/format";
import { Segments } from "../ui/Segments";

const POINTS = 1500;
const WINDOWS = [
  { label: "1 min", value: 60 },
  { label: "5 min", value: 300 },
  { label: "1 h", value: 3600 },
  { label: "All", value: undefined },
];

function useMobilityRows(session: LiveSession, rover: string, span: number | undefined) {
  const series = useOwned(
    (signal) =>
      new LiveSeries<Mobility>(
        session,
        rover,
        { name: "mobility", points: POINTS, span, rowOf: (state) => state.mobility },
        signal,
      ),
    [session, rover, span],
  );
  return { rows: useStore(series.rows), failure: useStore(series.refresher.failure) };
}

function Probabilities({ mobility }: { mobility: Mobility | null }) {
  return (
    <dl class="probabilities" style={{ paddingBottom: `${AXIS_HEIGHT}px` }}>
      {MOBILITY_LANES.map(({ status, label }) => {
        const probability = probabilityOf(mobility, status);
        return (
          <div key={status} class={status === mobility?.status ? "leading" : undefined}>
            <dt>{label}</dt>
            <dd>{percentIfKnown(probability)}</dd>
          </div>
        );
      })}
    </dl>
  );
}

function NoMobility({ windowed }: { windowed: boolean }) {
  return (
    <div class="empty">
      <p>
        <strong>No mobility estimate{windowed && " in this window"}</strong>
      </p>
      <p>
        To tell entrapment and slip, the station needs both <code>wheel</code> velocity and an
        independent <code>measured</code> one:
      </p>
      <code>{'{"t": 1.5, "wheel": {"v": 0.25}, "measured": {"v": 0.24}}'}</code>
    </div>
  );
}

export function MobilityHistory({ session, rover }: { session: LiveSession; rover: Rover }) {
  const [span, setSpan] = useState<number | undefined>(300);
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const { rows, failure } = useMobilityRows(session, rover.name, span);
  const data = useMemo(() => mobilityData(rows ?? []), [rows]);
  const now = useStationTime();

  const end = Math.max(rover.state.t ?? 0, rows?.at(-1)?.t ?? -Infinity);
  const from = Math.max(end - (span ?? Infinity), rows?.[0]?.t ?? end);
  const empty = rows?.every(({ status }) => status === "unknown");
  const pointed = pointedAt === null ? undefined : rowAt(rows ?? [], pointedAt);
  const shownAt = pointed?.t ?? rover.state.t;

  return (
    <section class="mobility" aria-label="Mobility">
      <header>
        <h3>Mobility</h3>
        {shownAt !== null && !empty && <span class="muted">at {moment(shownAt, now)}</span>}
        <Failure detail={failure} />
        <Segments label="Time window" options={WINDOWS} chosen={span} choose={setSpan} />
      </header>
      {empty ? (
        <NoMobility windowed={span !== undefined} />
      ) : (
        <div class="lanes">
          <Probabilities mobility={pointed ?? rover.state.mobility} />
          <LaneChart
            label="The probability of each mobility status over time"
            lanes={MOBILITY_LANES}
            data={data}
            from={from}
            to={Math.max(end, from + 1)}
            onPoint={setPointedAt}
          />
        </div>
      )}
    </section>
  );
}
