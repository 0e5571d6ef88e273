import { type Condition, CONDITIONS, type Tone } from "../state/condition";
import { useStore } from "../state/store";
import { Icon, type IconName } from "./Icon";
import { palette, roverColour } from "./theme";

export function Badge({
  label,
  tone,
  icon,
}: {
  label: string;
  tone: Tone | "accent";
  icon: IconName;
}) {
  return (
    <span class={`badge ${tone}`}>
      <Icon name={icon} />
      {label}
    </span>
  );
}

export function ConditionBadge({ condition }: { condition: Condition }) {
  return <Badge {...CONDITIONS[condition]} />;
}

/** The colour that the rover at `index` in the fleet has on the map. */
export function RoverSwatch({ index }: { index: number }) {
  return <span class="swatch" style={{ background: roverColour(useStore(palette), index) }} />;
}
