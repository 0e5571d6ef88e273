// The divider between two maps, and the name of each.
import { useRef } from "preact/hooks";
import { LAYER_NAMES, type MapLayer, SONAR_LAYERS } from "../api/maps";
import { chooseLayer, chooseVersus } from "../state/address";
import { percent } from "../ui/format";
import { Icon } from "../ui/Icon";

const KEY_SHIFTS: Record<string, number | undefined> = {
  ArrowLeft: -0.02,
  ArrowDown: -0.02,
  ArrowRight: 0.02,
  ArrowUp: 0.02,
  PageDown: -0.1,
  PageUp: 0.1,
  Home: -1,
  End: 1,
};

function Side(props: { label: string; layer: MapLayer; choose: (layer: MapLayer) => void }) {
  return (
    <select
      aria-label={props.label}
      value={props.layer}
      onChange={(event) => props.choose(event.currentTarget.value as MapLayer)}
    >
      {SONAR_LAYERS.map((layer) => (
        <option key={layer} value={layer}>
          {LAYER_NAMES[layer]}
        </option>
      ))}
    </select>
  );
}

interface Props {
  left: MapLayer;
  right: MapLayer;
  /** Of the width, that the left one has. */
  share: number;
  setShare: (share: number) => void;
}

export function Wipe({ left, right, share, setShare }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const moveTo = (wanted: number) => setShare(Math.min(Math.max(wanted, 0), 1));
  const drag = (event: PointerEvent & { currentTarget: Element }) => {
    const box = frame.current?.getBoundingClientRect();
    if (box && event.currentTarget.hasPointerCapture(event.pointerId))
      moveTo((event.clientX - box.left) / box.width);
  };
  const pressKey = (event: KeyboardEvent) => {
    const shift = KEY_SHIFTS[event.key];
    if (shift === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    moveTo(share + shift);
  };
  return (
    <div ref={frame} class="wipe" style={{ "--share": `${share * 100}%` }}>
      <Side label="Left map" layer={left} choose={chooseLayer} />
      <div
        role="slider"
        tabIndex={0}
        aria-label="Divider between the maps"
        aria-valuenow={Math.round(share * 100)}
        aria-valuetext={`${percent(share)} ${LAYER_NAMES[left]}, the rest ${LAYER_NAMES[right]}`}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onKeyDown={pressKey}
      >
        <span>
          <Icon name="sideways" />
        </span>
      </div>
      <Side label="Right map" layer={right} choose={chooseVersus} />
    </div>
  );
}
