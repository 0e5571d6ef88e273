// The slider of the time bar.
import type { TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { SEVERITY_LOOKS } from "../alerts/words";
import { chooseMoment } from "../state/address";
import { Icon } from "../ui/Icon";
import { useSize } from "../ui/use-size";
import { alertsNear, gravest, type Mark, type Marks, marksNear } from "./marks";
import { clamped, type TimeScale } from "./scale";
import { Cuts, percentOf, spanning, Ticks } from "./Ticks";
import type { Playback } from "./use-playback";
import { exactTime } from "./words";

/** Pixels. */
const ALERT_WIDTH = 14;
const TIP_LINES = 5;
/** The share of the bar that Page Up and Page Down move by. */
const PAGE = 0.1;

interface Chart {
  scale: TimeScale;
  marks: Marks;
  width: number;
}

function Marked({ scale, marks, width }: Chart) {
  const bars = (kind: string, stretches: Mark[]) => {
    const pixel = (t: number) => Math.round(scale.shareOf(t) * width);
    const distinct = new Map(
      stretches.map((mark) => [`${pixel(mark.from)} ${pixel(mark.to)}`, mark]),
    );
    return [...distinct.values()].map(({ from, to }, index) => (
      <span key={index} class={kind} style={spanning(scale.shareOf(from), scale.shareOf(to))} />
    ));
  };
  return (
    <>
      <div class="time-rail">
        {bars("time-gap", marks.gaps)}
        <Cuts scale={scale} />
      </div>
      {bars("time-task", marks.tasks)}
      {gravest(marks.alerts, scale, width / ALERT_WIDTH).map(({ from, severity }) => (
        <span
          key={from}
          class={`time-alert ${SEVERITY_LOOKS[severity].tone}`}
          style={{ left: percentOf(scale.shareOf(from)) }}
        >
          <Icon name={SEVERITY_LOOKS[severity].icon} />
        </span>
      ))}
      <Ticks {...{ scale, width }} />
    </>
  );
}

const reachOf = ({ width }: Chart) => ALERT_WIDTH / 2 / width;

/** The time at a share of the bar. With `snapping`, an alert draws the pointer to itself. */
function timeUnder(chart: Chart, share: number, snapping: boolean) {
  const { marks, scale, width } = chart;
  const alert = snapping ? alertsNear(marks, scale, share, reachOf(chart))[0] : undefined;
  return alert?.from ?? scale.timeAt(share, 1 / width);
}

function Tip({ chart, share, t }: { chart: Chart; share: number; t: number }) {
  const near = marksNear(chart.marks, chart.scale, share, reachOf(chart));
  const style = { left: percentOf(share), translate: percentOf(-share) };
  return (
    <div class="time-tip" style={style}>
      <strong>{exactTime(t)}</strong>
      {near.slice(0, TIP_LINES).map(({ text }, index) => (
        <span key={index}>{text}</span>
      ))}
      {near.length > TIP_LINES && <span class="muted">and {near.length - TIP_LINES} more</span>}
    </div>
  );
}

/** Where a key moves the moment to, if it does. */
function timeAfterKey({ key, shiftKey }: KeyboardEvent, { scale, width }: Chart, t: number) {
  const seconds = shiftKey ? 10 : 1;
  const page = (share: number) => scale.timeAt(clamped(scale.shareOf(t) + share), 1 / width);
  if (key === "ArrowLeft" || key === "ArrowDown") return scale.after(t, -seconds);
  if (key === "ArrowRight" || key === "ArrowUp") return scale.after(t, seconds);
  if (key === "PageDown") return page(-PAGE);
  if (key === "PageUp") return page(PAGE);
  if (key === "Home") return scale.from;
  return key === "End" ? scale.to : undefined;
}

interface Props {
  scale: TimeScale;
  marks: Marks;
  at: number | null;
  playback: Playback;
}

export function Track({ scale, marks, at, playback }: Props) {
  const track = useRef<HTMLDivElement>(null);
  const width = Math.max(useSize(track).width, 1);
  const chart = { scale, marks, width };
  const marked = useMemo(() => <Marked {...chart} />, [scale, marks, width]);
  const [pointed, setPointed] = useState<{ share: number; t: number } | null>(null);
  const shown = clamped(at ?? scale.to, scale.from, scale.to);
  const share = at === null ? 1 : scale.shareOf(at);

  const seek = (t: number) => chooseMoment(t < scale.to ? t : null);
  const point = (event: TargetedPointerEvent<Element>) => {
    const { type, button, clientX, currentTarget, pointerId } = event;
    if (type === "pointerdown" && button === 0) currentTarget.setPointerCapture(pointerId);
    const held = currentTarget.hasPointerCapture(pointerId);
    const share = clamped((clientX - currentTarget.getBoundingClientRect().left) / width);
    const t = timeUnder(chart, share, !held || type === "pointerdown");
    setPointed({ share, t });
    if (!held) return;
    playback.pause();
    seek(share < 1 ? t : scale.to);
  };
  const press = (event: TargetedKeyboardEvent<Element>) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const t = timeAfterKey(event, chart, shown);
    if (t !== undefined) seek(t);
    else if (event.key === " ") playback.toggle();
    else return;
    event.preventDefault();
  };
  const spoken =
    at === null
      ? ["Live"]
      : [
          exactTime(at),
          ...marksNear(marks, scale, share, 0)
            .slice(0, TIP_LINES)
            .map(({ text }) => text),
        ];

  return (
    <div
      ref={track}
      class="time-track"
      role="slider"
      tabIndex={0}
      aria-label="Moment shown"
      aria-valuemin={scale.from}
      aria-valuemax={scale.to}
      aria-valuenow={shown}
      aria-valuetext={spoken.join("; ")}
      onPointerDown={point}
      onPointerMove={point}
      onPointerLeave={() => setPointed(null)}
      onKeyDown={press}
    >
      {marked}
      <span class="time-passed" style={{ width: percentOf(share) }} />
      <span class="time-thumb" style={{ left: percentOf(share) }} />
      {pointed && <Tip chart={chart} {...pointed} />}
    </div>
  );
}
