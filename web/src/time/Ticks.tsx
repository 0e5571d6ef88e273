import type { TimeScale } from "./scale";
import "./ticks.css";

export const percentOf = (share: number) => `${(100 * share).toFixed(3)}%`;

export const spanning = (left: number, right: number) => ({
  left: percentOf(left),
  width: percentOf(right - left),
});

/** The labels of a time axis. */
export function Ticks({ scale, width }: { scale: TimeScale; width: number }) {
  return (
    <div class="time-ticks" aria-hidden="true">
      {scale.ticks(width).map(({ share, label }, index) => (
        <span key={index} style={{ left: percentOf(share) }}>
          {label}
        </span>
      ))}
    </div>
  );
}

/** Where the axis is broken. */
export function Cuts({ scale }: { scale: TimeScale }) {
  return (
    <>
      {scale.cuts.map(({ from, left, right }) => (
        <span key={from} class="time-cut" style={spanning(left, right)} />
      ))}
    </>
  );
}
