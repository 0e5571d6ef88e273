// Chooses the base layer, and what is shown with it and how strongly.
import { useState } from "preact/hooks";
import {
  baseOf,
  DRAWINGS,
  type Layers,
  opacityOf,
  setOpacity,
  sheetsOf,
} from "../state/use-layers";
import { percent } from "../ui/format";
import { BaseChoice } from "./BaseChoice";
import { Icon } from "../ui/Icon";
import { titleOf } from "./Readout";

const DRAWING_NAMES = { trails: "Trails", paths: "Paths", hazards: "Hazards" };

/** For a layer of cells that is turned on over another, which then still shows. */
const OVERLAY_OPACITY = 0.6;

function Row(props: { layers: Layers; name: string; title: string; whenOn: number }) {
  const { layers, name, title, whenOn } = props;
  const opacity = opacityOf(layers, name);
  return (
    <li>
      <label title={title}>
        <input
          type="checkbox"
          checked={opacity > 0}
          onChange={() => setOpacity(layers, name, opacity > 0 ? 0 : whenOn)}
        />
        <span>{title}</span>
      </label>
      <input
        type="range"
        aria-label={`Opacity of ${title}`}
        aria-valuetext={percent(opacity)}
        step={10}
        value={Math.round(opacity * 100)}
        onInput={(event) => setOpacity(layers, name, event.currentTarget.valueAsNumber / 100)}
      />
      <span aria-hidden="true">{opacity > 0 ? percent(opacity) : "off"}</span>
    </li>
  );
}

function Rows({ layers }: { layers: Layers }) {
  return (
    <ul class="map-layers" aria-label="Layers">
      {sheetsOf(layers).map((sheet) => (
        <Row
          key={sheet.key}
          layers={layers}
          name={sheet.key}
          title={titleOf(sheet)}
          whenOn={sheet.key === baseOf(layers).key ? 1 : OVERLAY_OPACITY}
        />
      ))}
      {DRAWINGS.map((name) => (
        <Row key={name} title={DRAWING_NAMES[name]} whenOn={1} {...{ layers, name }} />
      ))}
    </ul>
  );
}

export function LayerControl({ layers }: { layers: Layers }) {
  const [open, setOpen] = useState(false);
  const closeOnEscape = ({ key, currentTarget }: KeyboardEvent & { currentTarget: Element }) => {
    if (key !== "Escape") return;
    setOpen(false);
    currentTarget.querySelector("button")?.focus();
  };
  const closeOnLeaving = (event: FocusEvent & { currentTarget: Element }) => {
    const next = event.relatedTarget;
    if (next instanceof Node && !event.currentTarget.contains(next)) setOpen(false);
  };
  return (
    <div class="map-control">
      <div onKeyDown={closeOnEscape} onFocusOut={closeOnLeaving}>
        <button type="button" class="toggle" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name="layers" />
          Layers
        </button>
        {open && <Rows layers={layers} />}
      </div>
      <BaseChoice layers={layers} />
    </div>
  );
}
