// The stretches that operators have marked: on the chart, as a list, and the form that adds one.
import { addMark, deleteMark, type Mark, type MarkLabel } from "../api/calibration";
import type { Period } from "../api/routes";
import { SIDE_PADDING } from "../chart/LaneChart";
import { PeriodFields } from "../chart/PeriodFields";
import { AXIS_HEIGHT } from "../chart/time-axis";
import { Failure, useAction } from "../ui/action";
import { Badge } from "../ui/Badge";
import { fixed } from "../ui/format";

const LOOKS = {
  driving: { label: "Driving", tone: "good", icon: "play" },
  stopped: { label: "Stopped", tone: "quiet", icon: "pause" },
  stuck: { label: "Stuck", tone: "danger", icon: "stop" },
} as const;

const LABELS = Object.keys(LOOKS) as MarkLabel[];

/** `from` and `to` are the ends of the time axis of the chart beneath. */
export function MarkBands({ marks, from, to }: { marks: Mark[]; from: number; to: number }) {
  const share = (seconds: number) => `${(100 * Math.max(seconds, 0)) / (to - from)}%`;
  const seen = marks.filter((mark) => mark.to > from && mark.from < to);
  return (
    <div class="mark-bands" style={{ inset: `0 ${SIDE_PADDING}px ${AXIS_HEIGHT}px` }}>
      {seen.map((mark) => (
        <span
          key={mark.id}
          class={LOOKS[mark.label].tone}
          style={{ left: share(mark.from - from), right: share(to - mark.to) }}
        >
          {LOOKS[mark.label].label}
        </span>
      ))}
    </div>
  );
}

interface Props {
  session: string;
  rover: string;
  /** The time that those on show count from. */
  origin: number;
  changed: () => void;
}

export function MarkList(props: Props & { marks: Mark[]; operating: boolean }) {
  const { session, rover, origin, changed, marks, operating } = props;
  const { failure, run } = useAction();
  const row = ({ id, label, from, to, by }: Mark) => {
    const period = `${fixed(from - origin, 1)} to ${fixed(to - origin, 1)} s`;
    return (
      <li key={id}>
        <Badge {...LOOKS[label]} />
        {period}
        <span class="muted">{by}</span>
        {operating && (
          <button
            type="button"
            class="plain"
            aria-label={`Delete the mark of ${period}`}
            onClick={() => run(() => deleteMark(session, rover, id).then(changed))}
          >
            Delete
          </button>
        )}
      </li>
    );
  };
  return (
    <>
      <Failure detail={failure} />
      {marks.length === 0 && <p class="empty">Nothing is marked yet.</p>}
      <ul class="marks" aria-label="Marks">
        {marks.map(row)}
      </ul>
    </>
  );
}

export function MarkForm(props: Props & { period: Period; setPeriod: (period: Period) => void }) {
  const { session, rover, origin, changed, period, setPeriod } = props;
  const { busy, failure, run } = useAction();
  const mark = async (label: MarkLabel) => {
    if (period.from === undefined || period.to === undefined)
      throw new Error("drag over the chart first, or type both times");
    await addMark(session, rover, label, period);
    setPeriod({});
    changed();
  };
  return (
    <>
      <div class="period">
        <PeriodFields {...{ origin, period, setPeriod }} />
      </div>
      <div class="buttons" role="group" aria-label="Mark as">
        <span class="muted">Mark as</span>
        {LABELS.map((label) => (
          <button key={label} type="button" aria-busy={busy} onClick={() => run(() => mark(label))}>
            {LOOKS[label].label}
          </button>
        ))}
      </div>
      <Failure detail={failure} />
    </>
  );
}
