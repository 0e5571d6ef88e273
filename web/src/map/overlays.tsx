// What lies over the map's canvas.
import type { ComponentChildren } from "preact";
import { counted, distance, place } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";
import { ZoomButtons } from "../ui/ZoomButtons";
import { type MapControls, type Pointer, ZOOM_STEP } from "./gestures";
import { gridStep, toWorld, type Viewport, zoomed } from "./viewport";

export function MapButtons({ controls, fitting }: { controls: MapControls; fitting: boolean }) {
  const zoom = (steps: number) => controls.move((view) => zoomed(view, ZOOM_STEP ** steps));
  return <ZoomButtons zoom={zoom} fit={() => controls.fit()} fitting={fitting} />;
}

export function MapTool(props: { icon: IconName; label: string; on: boolean; toggle: () => void }) {
  const { icon, label, on, toggle } = props;
  return (
    <button type="button" title={label} aria-label={label} aria-pressed={on} onClick={toggle}>
      <Icon name={icon} />
    </button>
  );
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

/** `readout` goes under the pointer's coordinates, and the child is the legend. */
export function MapFooter(props: {
  view: Viewport;
  pointer: Pointer | null;
  readout?: ComponentChildren;
  children: ComponentChildren;
}) {
  const { view, pointer, readout, children } = props;
  const step = gridStep(view);
  return (
    <>
      {pointer?.marked && (
        <span class="map-cross" style={{ left: `${pointer.x}px`, top: `${pointer.y}px` }} />
      )}
      <div class="map-footer">
        {pointer && (
          <div class="map-chip map-pointer" aria-live={pointer.marked ? "polite" : "off"}>
            <p>{place(toWorld(view, pointer))}</p>
            {readout}
          </div>
        )}
        <div class="map-chip map-scale">
          <span style={{ width: `${step * view.scale}px` }} />
          {distance(step)}
        </div>
        {children}
      </div>
    </>
  );
}
