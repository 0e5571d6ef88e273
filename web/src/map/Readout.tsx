// What lies under the pointer, on each layer of cells.
import { LAYER_NAMES } from "../api/maps";
import { type Place, valueAt } from "../api/tiles";
import type { Sheet } from "../state/use-layers";
import { locate } from "./geodesy";
import type { Scene } from "./scene";
import { deviationOf } from "./shading";
import { type Point, toWorld, type Viewport } from "./viewport";

export function titleOf({ layer, field }: Sheet) {
  if (field) return layer === "field" ? field : `σ of ${field}`;
  return layer === "occupancy" ? "Occupancy" : LAYER_NAMES[layer];
}

/** As many as an export has. */
const digits = (value: number) => String(Number(value.toPrecision(6))).replace(/^-/, "−");

function describe({ layer }: Sheet, value: number) {
  if (Number.isNaN(value)) return "unknown";
  if (layer === "field-deviation")
    return `${digits(deviationOf(value))} (variance ${digits(value)})`;
  return layer === "entropy" ? `${digits(value)} bit` : digits(value);
}

function Location({ origin, point }: { origin: Place; point: Point }) {
  const found = locate(origin, point);
  const angle = (degrees: number, [ahead, behind]: string) =>
    `${Math.abs(degrees).toFixed(6)}° ${degrees < 0 ? behind : ahead}`;
  return found && <p>{`${angle(found.lat, "NS")}, ${angle(found.lon, "EW")}`}</p>;
}

export function Readout(props: { scene: Scene; view: Viewport; pointer: Point }) {
  const { scene, view, pointer } = props;
  const point = toWorld(view, pointer);
  const origin = scene.sheets[0]?.raster.map.place;
  const share = pointer.x / view.width;
  const under = scene.sheets.filter(({ from, to }) => share >= from && share < to).reverse();
  return (
    <>
      {origin && <Location {...{ origin, point }} />}
      {under.map((sheet) => (
        <p key={sheet.key}>
          {titleOf(sheet)} <strong>{describe(sheet, valueAt(sheet.raster.map, point))}</strong>
        </p>
      ))}
    </>
  );
}
