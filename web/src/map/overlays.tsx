// What lies over the map's canvas.
import type { ComponentChildren } from "preact";
import { counted, distance, place } from "../ui/format";
import { Icon } from "../ui/Icon";
import { ZoomButtons } from "../ui/ZoomButtons";
import { type MapControls, ZOOM_STEP } from "./gestures";
import { gridStep, type Point, toWorld, type Viewport, zoomed } from "./viewport";

export function MapButtons({ controls, fitting }: { controls: MapControls; fitting: boolean }) {
  const zoom = (steps: number) => controls.move((view) => zoomed(view, ZOOM_STEP ** steps));
  return <ZoomButtons zoom={zoom} fit={() => controls.fit()} fitting={fitting} />;
}

export function MapNote({ text }: { text: string }) {
  return (
    <p class="map-chip">
      <Icon name="warning" />
      {text}
    </p>
  );
}

export function MapNotes(props: { readingsLeftOff: number; failure: string | null }) {
  return (
    <div class="map-notes">
      {props.failure && <MapNote text={`The map is out of date: ${props.failure}`} />}
      {props.readingsLeftOff > 0 && (
        <MapNote text={`${counted(props.readingsLeftOff, "reading")} left off the map`} />
      )}
    </div>
  );
}

/** `pointer` is in pixels, and the child is the legend. */
export function MapFooter(props: {
  view: Viewport;
  pointer: Point | null;
  children: ComponentChildren;
}) {
  const { view, pointer, children } = props;
  const step = gridStep(view);
  return (
    <div class="map-footer">
      <div class="map-chip map-scale">
        <span style={{ width: `${step * view.scale}px` }} />
        {distance(step)}
      </div>
      {pointer && <div class="map-chip map-pointer">{place(toWorld(view, pointer))}</div>}
      {children}
    </div>
  );
}
