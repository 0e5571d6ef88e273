// What lies over the map's canvas.
import type { MapLayer } from "../api/maps";
import { counted, distance, place } from "../ui/format";
import { Icon } from "../ui/Icon";
import { ZoomButtons } from "../ui/ZoomButtons";
import { type MapControls, ZOOM_STEP } from "./gestures";
import { Legend } from "./Legend";
import type { Scene } from "./scene";
import { gridStep, type Point, type Viewport, zoomed } from "./viewport";

export function MapButtons({ controls, fitting }: { controls: MapControls; fitting: boolean }) {
  const zoom = (steps: number) => controls.move((view) => zoomed(view, ZOOM_STEP ** steps));
  return <ZoomButtons zoom={zoom} fit={() => controls.fit()} fitting={fitting} />;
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

export function MapFooter(props: {
  view: Viewport;
  scene: Scene;
  layer: MapLayer;
  pointer: Point | null;
}) {
  const { view, scene, layer, pointer } = props;
  const step = gridStep(view);
  return (
    <div class="map-footer">
      <div class="map-chip map-scale">
        <span style={{ width: `${step * view.scale}px` }} />
        {distance(step)}
      </div>
      {pointer && <div class="map-chip map-pointer">{place(pointer)}</div>}
      <Legend scene={scene} layer={layer} />
    </div>
  );
}
