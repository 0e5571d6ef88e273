import { type Condition, CONDITIONS } from "../state/condition";
import { useStore } from "../state/store";
import { Icon } from "./Icon";
import { palette, roverColour } from "./theme";

export function ConditionBadge({ condition }: { condition: Condition }) {
  const { label, tone, icon } = CONDITIONS[condition];
  return (
    <span class={`badge ${tone}`}>
      <Icon name={icon} />
      {label}
    </span>
  );
}

/** The colour that the rover at `index` in the fleet has on the map. */
export function RoverSwatch({ index }: { index: number }) {
  return <span class="swatch" style={{ background: roverColour(useStore(palette), index) }} />;
}
