// What lies over the map's canvas.
import { counted, distance, fixed } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";
import { type MapControls, ZOOM_STEP } from "./gestures";
import type { Scene } from "./scene";
import { gridStep, type Point, type Viewport, zoomed } from "./viewport";

export function MapButtons({ controls, fitting }: { controls: MapControls; fitting: boolean }) {
  const button = (icon: IconName, label: string, act: () => void, pressed?: boolean) => (
    <button type="button" title={label} aria-label={label} aria-pressed={pressed} onClick={act}>
      <Icon name={icon} />
    </button>
  );
  const zoomBy = (factor: number) => () => controls.move((view) => zoomed(view, factor));
  return (
    <div class="map-buttons">
      {button("plus", "Zoom in", zoomBy(ZOOM_STEP))}
      {button("minus", "Zoom out", zoomBy(1 / ZOOM_STEP))}
      {button("fit", "Fit everything", () => controls.fit(), fitting)}
    </div>
  );
}

export function MapNotes(props: { readingsLeftOff: number; failure: string | null }) {
  const note = (text: string) => (
    <p class="map-chip">
      <Icon name="warning" />
      {text}
    </p>
  );
  return (
    <div class="map-notes">
      {props.failure && note(`The map is out of date: ${props.failure}`)}
      {props.readingsLeftOff > 0 &&
        note(`${counted(props.readingsLeftOff, "reading")} left off the map`)}
    </div>
  );
}

function Legend() {
  return (
    <ul class="map-chip map-legend" aria-label="Legend">
      <li class="occupied">Obstacle</li>
      <li class="free">Free</li>
      <li>Unknown</li>
    </ul>
  );
}

export function MapFooter(props: { view: Viewport; scene: Scene; pointer: Point | null }) {
  const { view, scene, pointer } = props;
  const step = gridStep(view);
  return (
    <div class="map-footer">
      <div class="map-chip map-scale">
        <span style={{ width: `${step * view.scale}px` }} />
        {distance(step)}
      </div>
      {pointer && (
        <div class="map-chip map-pointer">
          x {fixed(pointer.x, 2)} m, y {fixed(pointer.y, 2)} m
        </div>
      )}
      {Boolean(scene.occupancy?.knownCorners.length) && <Legend />}
    </div>
  );
}
