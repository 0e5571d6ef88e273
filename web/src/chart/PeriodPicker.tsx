import type { ComponentChildren, TargetedPointerEvent } from "preact";
import { useRef } from "preact/hooks";
import type { Period } from "../api/routes";
import { SIDE_PADDING } from "./LaneChart";
import { AXIS_HEIGHT } from "./time-axis";

/** Pixels. A shorter drag is a slip of the hand. */
const LEAST_DRAG = 3;

interface Props {
  /** The ends of the time axis of the chart inside. */
  from: number;
  to: number;
  picked: Period;
  /** To a tenth of a second. */
  pick: (period: Period) => void;
  children: ComponentChildren;
}

const clamped = (share: number) => Math.min(Math.max(share, 0), 1);

/** Lets a period be dragged out on a chart, and veils the rest. */
export function PeriodPicker({ from, to, picked, pick, children }: Props) {
  const plot = useRef<HTMLDivElement>(null);
  const anchor = useRef({ x: 0, t: 0 });
  const timeAt = (x: number) => {
    const { left, width } = plot.current?.getBoundingClientRect() ?? { left: 0, width: 1 };
    return from + clamped((x - left) / width) * (to - from);
  };
  const press = ({ button, clientX, currentTarget, pointerId }: TargetedPointerEvent<Element>) => {
    if (button !== 0) return;
    currentTarget.setPointerCapture(pointerId);
    anchor.current = { x: clientX, t: timeAt(clientX) };
  };
  const drag = ({ clientX, currentTarget, pointerId }: TargetedPointerEvent<Element>) => {
    const ends = [anchor.current.t, timeAt(clientX)];
    if (
      currentTarget.hasPointerCapture(pointerId) &&
      Math.abs(clientX - anchor.current.x) >= LEAST_DRAG
    )
      pick({
        from: Math.floor(Math.min(...ends) * 10) / 10,
        to: Math.ceil(Math.max(...ends) * 10) / 10,
      });
  };
  const widthOf = (seconds: number) => ({ width: `${100 * clamped(seconds / (to - from))}%` });
  return (
    <div class="period-picker" onPointerDown={press} onPointerMove={drag}>
      {children}
      <div ref={plot} class="veils" style={{ inset: `0 ${SIDE_PADDING}px ${AXIS_HEIGHT}px` }}>
        <span style={widthOf((picked.from ?? from) - from)} />
        <span style={widthOf(to - (picked.to ?? to))} />
      </div>
    </div>
  );
}
