import { AXIS_HEIGHT } from "./time-axis";

interface Value {
  label: string;
  text: string;
  /** What the lane's height stands for, unless it is a probability. */
  scale?: string;
  leading?: boolean;
}

/** Names the lanes of the chart beside it, each with its value at one moment. */
export function LaneValues({ values }: { values: Value[] }) {
  return (
    <dl class="lane-values" style={{ paddingBottom: `${AXIS_HEIGHT}px` }}>
      {values.map(({ label, text, scale, leading }) => (
        <div key={label} class={leading ? "leading" : undefined}>
          <dt>
            {label}
            {scale && <small>{scale}</small>}
          </dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}
