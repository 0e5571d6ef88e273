import { useMemo, useState } from "preact/hooks";
import { fetchMarks } from "../api/calibration";
import type { Period } from "../api/routes";
import type { Mobility, Rover } from "../api/types";
import { LaneChart } from "../chart/LaneChart";
import { LaneValues } from "../chart/LaneValues";
import { MOBILITY_LANES, mobilityData, mobilityValues, rowAt } from "../chart/mobility-data";
import { useOrigin } from "../chart/PeriodFields";
import { PeriodPicker } from "../chart/PeriodPicker";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useFetched } from "../state/use-fetched";
import { useSeries, WINDOWS } from "../state/use-series";
import { Failure } from "../ui/action";
import { moment } from "../ui/format";
import { Segments } from "../ui/Segments";
import { Fit } from "./Fit";
import { MarkBands, MarkForm, MarkList } from "./marks";

/** Other operators' marks come with no live message. */
const REFRESH_MS = 5000;

interface Props {
  session: LiveSession;
  rover: Rover;
  operating: boolean;
  close: () => void;
}

function useChart(session: LiveSession, rover: Rover) {
  const [span, setSpan] = useState<number | undefined>(undefined);
  const [pointedAt, onPoint] = useState<number | null>(null);
  const { rows, from, to, failure } = useSeries<Mobility>(session, rover.name, {
    name: "mobility",
    span,
    rowOf: (state) => state.mobility,
  });
  const origin = useOrigin(rows);
  const shifted = useMemo(
    () => rows?.map((row) => ({ ...row, t: row.t - origin })) ?? [],
    [rows, origin],
  );
  const data = useMemo(() => mobilityData(shifted), [shifted]);
  const values = mobilityValues(
    pointedAt === null ? rover.state.mobility : rowAt(shifted, pointedAt),
  );
  const chart = (
    <LaneChart
      label="The probability of each mobility status over time"
      lanes={MOBILITY_LANES}
      from={from - origin}
      to={to - origin}
      {...{ data, onPoint }}
    />
  );
  return { chart, values, origin, from, to, span, setSpan, failure };
}

export function CalibrationPanel({ session, rover, operating, close }: Props) {
  const [period, setPeriod] = useState<Period>({});
  const { chart, values, origin, from, to, span, setSpan, failure } = useChart(session, rover);
  const fetched = useFetched(
    (signal) => fetchMarks(session.name, rover.name, signal),
    [session, rover.name],
    { everyMs: REFRESH_MS },
  );
  const marks = fetched.value ?? [];
  const marked = marks.map(({ label, from, to }) => [label, from, to]).join();
  const whose = { session: session.name, rover: rover.name, origin, changed: fetched.refresh };
  const now = useStationTime();
  const banded = (
    <div class="banded">
      {chart}
      <MarkBands {...{ marks, from, to }} />
    </div>
  );
  return (
    <section class="rover calibration" aria-label="Calibration">
      <div class="rover-facts">
        <header>
          <h3>Calibrate {rover.name}</h3>
          <button type="button" class="plain" onClick={close}>
            Close
          </button>
        </header>
        {operating && <MarkForm {...whose} {...{ period, setPeriod }} />}
        {fetched.value && <MarkList {...whose} {...{ marks, operating }} />}
      </div>
      <div class="history">
        <header>
          <h3>{operating ? "Drag over a stretch" : "Mobility"}</h3>
          {origin !== 0 && <span class="muted">0 s is {moment(origin, now)}</span>}
          <Failure detail={failure ?? fetched.failure} />
          <Segments label="Time window" options={WINDOWS} chosen={span} choose={setSpan} />
        </header>
        <div class="lanes">
          <LaneValues values={values} />
          {operating ? (
            <PeriodPicker {...{ from, to }} picked={period} pick={setPeriod}>
              {banded}
            </PeriodPicker>
          ) : (
            banded
          )}
        </div>
      </div>
      <Fit session={session.name} {...{ rover, origin, marked, operating }} />
    </section>
  );
}
