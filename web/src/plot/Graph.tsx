// The picture of a plot. Its time axis can be broken, and it takes a finger and the keyboard.
import type { TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Stretch } from "../api/moments";
import { clamped } from "../time/scale";
import { Cuts, percentOf, spanning, Ticks } from "../time/Ticks";
import { type Size, useSize } from "../ui/use-size";
import type { Dot, Figure } from "./figure";
import { valueText } from "./value-scale";

/** Pixels. */
const LEAST_DRAG = 4;
const TICK_SPACING = 32;
const LEAST_DOT_SPACING = 6;

function Drawing({ figure: { times, values, dots }, size }: { figure: Figure; size: Size }) {
  const place = ({ x, y }: Dot) => `${(x * size.width).toFixed(1)} ${(y * size.height).toFixed(1)}`;
  const sparse = dots.length * LEAST_DOT_SPACING < size.width;
  const isAlone = (dot: Dot, index: number) =>
    dot.afterSilence && (dots[index + 1]?.afterSilence ?? true);
  const line = dots.map((dot) => (dot.afterSilence ? "M" : "L") + place(dot));
  const points = dots
    .filter((dot, index) => sparse || isAlone(dot, index))
    .map((dot) => `M${place(dot)}h0`);
  const arrows = dots
    .filter(({ offScale }) => offScale)
    .map((dot) => `M${place(dot)}l-5 ${dot.offScale === "above" ? 8 : -8}h10z`);
  return (
    <>
      {values.ticks(Math.max(size.height / TICK_SPACING, 3)).map((value) => (
        <span key={value} class="plot-rule" style={{ bottom: percentOf(values.shareOf(value)) }}>
          <span>{valueText(value, 13)}</span>
        </span>
      ))}
      <Cuts scale={times} />
      <svg aria-hidden="true">
        <path class="plot-line" d={line.join("")} />
        <path class="plot-points" d={points.join("")} />
        <path class="plot-off-scale" d={arrows.join("")} />
      </svg>
      <Ticks scale={times} width={size.width} />
    </>
  );
}

/** Among samples of one time, the pointer's height decides. */
function nearest(dots: Dot[], x: number, y: number) {
  const distances = dots.map((dot) => Math.abs(dot.x - x) + Math.abs(dot.y - y) / 100);
  return distances.indexOf(Math.min(...distances));
}

function indexAfterKey(key: string, index: number | null, last: number) {
  const moves: Record<string, number> = {
    ArrowLeft: (index ?? last + 1) - 1,
    ArrowRight: (index ?? -1) + 1,
    Home: 0,
    End: last,
  };
  const next = moves[key];
  return next === undefined ? undefined : clamped(next, 0, last);
}

interface Props {
  label: string;
  figure: Figure;
  at: number | null;
  /** The index of the sample that is being read. */
  pointed: number | null;
  point: (index: number | null) => void;
  zoom: (range: Stretch) => void;
}

export function Graph({ label, figure, at, pointed, point, zoom }: Props) {
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const drawing = useMemo(() => <Drawing {...{ figure, size }} />, [figure, size]);
  const [drag, setDrag] = useState<Stretch | null>(null);
  const { times, dots } = figure;
  const dot = dots[pointed ?? -1];
  const [left, right] = drag ? [Math.min(...drag), Math.max(...drag)] : [0, 0];

  const move = (event: TargetedPointerEvent<Element>) => {
    const { type, button, clientX, clientY, currentTarget, pointerId } = event;
    const box = currentTarget.getBoundingClientRect();
    const x = clamped((clientX - box.left) / box.width);
    point(nearest(dots, x, (clientY - box.top) / box.height));
    if (type === "pointerdown" && button === 0) {
      currentTarget.setPointerCapture(pointerId);
      setDrag([x, x]);
    } else setDrag((before) => before && [before[0], x]);
  };
  const release = () => {
    const timeAt = (share: number) => times.timeAt(share, 1 / size.width);
    if ((right - left) * size.width < LEAST_DRAG) return;
    point(null);
    zoom([timeAt(left), timeAt(right)]);
  };
  const press = (event: TargetedKeyboardEvent<Element>) => {
    const index = indexAfterKey(event.key, pointed, dots.length - 1);
    const centre = dot?.x ?? 0.5;
    const timeAt = (share: number) => times.timeAt(clamped(share), 1 / size.width);
    if (index !== undefined) point(index);
    else if (event.key === "Enter") zoom([timeAt(centre - 0.1), timeAt(centre + 0.1)]);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={area}
      class="plot-area"
      role="application"
      tabIndex={0}
      aria-label={`${label}. Arrow keys read the samples, and Enter zooms in.`}
      onPointerDown={move}
      onPointerMove={move}
      onPointerUp={release}
      onLostPointerCapture={() => setDrag(null)}
      onPointerLeave={() => point(null)}
      onBlur={() => point(null)}
      onKeyDown={press}
    >
      {drawing}
      {at !== null && at <= times.to && (
        <span
          class={at < times.from ? "plot-later" : "plot-later plot-moment"}
          style={spanning(times.shareOf(at), 1)}
        />
      )}
      {drag && <span class="plot-drag" style={spanning(left, right)} />}
      {dot && (
        <span class="plot-cursor" style={{ left: percentOf(dot.x), top: percentOf(dot.y) }} />
      )}
    </div>
  );
}
