// Picks a part of a rover's drive, and has the station learn it as a route.
import { useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { Period } from "../api/routes";
import type { Pose } from "../api/types";
import { LaneChart } from "../chart/LaneChart";
import { LaneValues } from "../chart/LaneValues";
import { useOrigin } from "../chart/PeriodFields";
import { PeriodPicker } from "../chart/PeriodPicker";
import { stretched } from "../chart/scales";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useSeries, WINDOWS } from "../state/use-series";
import { Failure } from "../ui/action";
import { fixed, moment } from "../ui/format";
import { Segments } from "../ui/Segments";
import { TeachForm } from "./TeachForm";

const LANES = [
  { key: "x", label: "East, x", tone: "accent" },
  { key: "y", label: "North, y", tone: "accent" },
] as const;
const LEAST_SPAN = 1; // metres

interface Props {
  session: LiveSession;
  rover: string;
  period: Period;
  setPeriod: (period: Period) => void;
}

export function TeachToggle(props: {
  period: Period | null;
  setPeriod: (period: Period | null) => void;
}) {
  const open = props.period !== null;
  return (
    <button
      type="button"
      class="toggle"
      aria-pressed={open}
      onClick={() => props.setPeriod(open ? null : {})}
    >
      Teach a route
    </button>
  );
}

export function TeachPanel({ session, rover, period, setPeriod }: Props) {
  const [span, setSpan] = useState<number | undefined>(undefined);
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const { rows, from, to, failure } = useSeries<Pose>(session, rover, {
    name: "pose",
    span,
    rowOf: (state) => state.pose,
  });
  const origin = useOrigin(rows);
  const data = useMemo((): uPlot.AlignedData => {
    const columns = LANES.map(({ key }) =>
      stretched(rows?.map((row) => row[key]) ?? [], LEAST_SPAN),
    );
    return [rows?.map(({ t }) => t - origin) ?? [], ...columns];
  }, [rows, origin]);
  const now = useStationTime();

  const shown = rows?.findLast(({ t }) => pointedAt === null || t - origin === pointedAt);
  const values = LANES.map(({ key, label }) => ({
    label,
    text: shown ? `${fixed(shown[key], 1)} m` : "–",
  }));

  return (
    <section class="rover teach" aria-label="Teach a route">
      <TeachForm session={session.name} {...{ rover, origin, period, setPeriod }} />
      <div class="history">
        <header>
          <h3>Drag to choose</h3>
          {origin !== 0 && <span class="muted">0 s is {moment(origin, now)}</span>}
          <Failure detail={failure} />
          <Segments label="Time window" options={WINDOWS} chosen={span} choose={setSpan} />
        </header>
        <div class="lanes">
          <LaneValues values={values} />
          <PeriodPicker {...{ from, to }} picked={period} pick={setPeriod}>
            <LaneChart
              label={`The position of ${rover} over time`}
              lanes={LANES}
              data={data}
              from={from - origin}
              to={to - origin}
              onPoint={setPointedAt}
            />
          </PeriodPicker>
        </div>
      </div>
    </section>
  );
}
