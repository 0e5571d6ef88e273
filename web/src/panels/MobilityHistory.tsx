import { useMemo, useState } from "preact/hooks";
import type { Mobility, Rover } from "../api/types";
import { LaneChart } from "../chart/LaneChart";
import { LaneValues } from "../chart/LaneValues";
import { MOBILITY_LANES, mobilityData, mobilityValues, rowAt } from "../chart/mobility-data";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useSeries, WINDOWS } from "../state/use-series";
import { Failure } from "../ui/action";
import { Badge } from "../ui/Badge";
import { moment } from "../ui/format";
import { Segments } from "../ui/Segments";

function NoMobility({ windowed }: { windowed: boolean }) {
  return (
    <div class="empty">
      <p>
        <strong>No mobility estimate{windowed && " in this window"}</strong>
      </p>
      <p>
        To tell entrapment and slip, the station needs both <code>wheel</code> velocity and an
        independent <code>measured</code> one, or else fixes:
      </p>
      <code>{'{"t": 1.5, "wheel": {"v": 0.25}, "measured": {"v": 0.24}}'}</code>
    </div>
  );
}

/** What the wheels are compared with, when that is not a sound `measured` velocity. */
function Reference({ mobility: { fault, reference } }: { mobility: Mobility }) {
  return (
    <>
      {fault === "frozen" && (
        <Badge tone="warning" icon="warning" label="Measured velocity frozen" />
      )}
      {reference === "fixes" && <Badge tone="quiet" icon="pin" label="Speed from fixes" />}
    </>
  );
}

interface Props {
  session: LiveSession;
  rover: Rover;
  calibrate: () => void;
}

export function MobilityHistory({ session, rover, calibrate }: Props) {
  const [span, setSpan] = useState<number | undefined>(300);
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const { rows, from, to, failure } = useSeries<Mobility>(session, rover.name, {
    name: "mobility",
    span,
    rowOf: (state) => state.mobility,
  });
  const data = useMemo(() => mobilityData(rows ?? []), [rows]);
  const now = useStationTime();

  const empty = rows?.every(({ status }) => status === "unknown");
  const pointed = pointedAt === null ? undefined : rowAt(rows ?? [], pointedAt);
  const shownAt = pointed?.t ?? rover.state.t;

  return (
    <section class="history" aria-label="Mobility">
      <header>
        <h3>Mobility</h3>
        {shownAt !== null && !empty && <span class="muted">at {moment(shownAt, now)}</span>}
        <Reference mobility={rover.state.mobility} />
        <Failure detail={failure} />
        <Segments label="Time window" options={WINDOWS} chosen={span} choose={setSpan} />
        <button type="button" class="toggle" onClick={calibrate}>
          Calibration
        </button>
      </header>
      {empty ? (
        <NoMobility windowed={span !== undefined} />
      ) : (
        <div class="lanes">
          <LaneValues values={mobilityValues(pointed ?? rover.state.mobility)} />
          <LaneChart
            label="The probability of each mobility status over time"
            lanes={MOBILITY_LANES}
            data={data}
            from={from}
            to={to}
            onPoint={setPointedAt}
          />
        </div>
      )}
    </section>
  );
}
