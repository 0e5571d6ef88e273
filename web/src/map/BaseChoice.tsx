import { FIELD_LAYERS, isOccupancy, LAYER_NAMES, type MapLayer, SONAR_LAYERS } from "../api/maps";
import { chooseLayer, chooseVersus } from "../state/address";
import { type Layers, resetBases } from "../state/use-layers";
import { Segments } from "../ui/Segments";

const PLAIN: { label: string; value: MapLayer }[] = [
  { label: "Occupancy", value: "occupancy" },
  { label: "Entropy", value: "entropy" },
];

const optionOf = (value: MapLayer) => ({ label: LAYER_NAMES[value], value });
const WITH_SONAR = [...SONAR_LAYERS, "entropy" as const].map(optionOf);
const OF_FIELDS = FIELD_LAYERS.map(optionOf);

export function BaseChoice({ layers }: { layers: Layers }) {
  const { layer, versus, sonar, field } = layers;
  const rival =
    layer === "occupancy" || !isOccupancy(layer) ? "occupancy-independent" : "occupancy";
  const choose = (next: MapLayer) => {
    resetBases(layers, next);
    chooseLayer(next);
  };
  const compare = () => {
    if (!isOccupancy(layer)) resetBases(layers, "occupancy");
    chooseVersus(versus ? undefined : rival);
  };
  return (
    <>
      <Segments
        label="Base layer"
        options={[...(sonar ? WITH_SONAR : PLAIN), ...(field ? OF_FIELDS : [])]}
        chosen={layer}
        choose={choose}
      />
      {sonar && (
        <button
          type="button"
          class="toggle"
          title="Wipe between two maps"
          aria-pressed={versus !== undefined}
          onClick={compare}
        >
          Compare
        </button>
      )}
    </>
  );
}
