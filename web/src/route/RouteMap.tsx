import type { Belief } from "../api/routes";
import type { Rover } from "../api/types";
import { paint } from "../map/layers";
import { Mark, PATH_MARK } from "../map/Legend";
import { MapButtons, MapFooter, MapNote } from "../map/overlays";
import type { Marker } from "../map/scene";
import { useCanvas } from "../map/use-canvas";
import { pointOf } from "../map/viewport";
import { useStationTime } from "../state/clock";
import { conditionOf } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Repeat } from "../state/use-repeat";
import { palette as paletteStore, roverColour } from "../ui/theme";
import { ROUTE_LAYERS } from "./layers";
import { ROUTE_MARKS, routeBounds, type RouteScene } from "./scene";

function RouteLegend() {
  const mark = (name: keyof typeof ROUTE_MARKS, label: string) => (
    <Mark reach={7.5} kind={name} label={label} outline={ROUTE_MARKS[name]} />
  );
  return (
    <ul class="map-chip map-legend route-legend" aria-label="Legend">
      <Mark kind="taught" label="Route" outline="M3 8h10" />
      <Mark label="Path" outline={PATH_MARK} />
      <Mark kind="particle" label="Particles" outline="M2 6l5-2M5 12l5-1M9 8l5-2" />
      {mark("landmark", "Landmark")}
      {mark("expected", "Expected")}
      {mark("matched", "Seen, matched")}
      {mark("unmatched", "Seen, unmatched")}
      <Mark label="Obstacle" outline="M2 7h2v2H2zM7 7h2v2H7zM12 7h2v2h-2z" />
    </ul>
  );
}

function useMarkers(session: LiveSession, rover: Rover, belief: Belief | null): Marker[] {
  const colour = roverColour(useStore(paletteStore), session.rovers.value.indexOf(rover));
  const condition = conditionOf(rover, useStationTime(), useStore(session.link) === "live");
  if (!belief?.pose) return [];
  const { name, radius, state } = rover;
  // The particles show the uncertainty, which need not be round.
  const pose = { ...belief.pose, sigma: 0 };
  const course = { path: belief.path.map(pointOf) };
  const doubted = state.tracking?.lost ? "unknown" : condition;
  return [{ name, radius, colour, condition: doubted, pose, course, trail: [], chosen: true }];
}

export function RouteMap(props: { session: LiveSession; rover: Rover; repeat: Repeat }) {
  const { route, belief, failure } = props.repeat;
  const markers = useMarkers(props.session, props.rover, belief);
  const scene: RouteScene = { palette: useStore(paletteStore), route, belief, markers };
  const { canvas, view, pointer, controls, fitting } = useCanvas({
    bounds: routeBounds(scene),
    draw: (canvas, view) => paint(canvas, view, scene, ROUTE_LAYERS),
  });
  return (
    <section class="map route" aria-label="Route">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="The taught route. Arrow keys pan, plus and minus zoom, F fits everything."
      />
      <div class="map-notes">
        {failure && <MapNote text={`The route view is out of date: ${failure}`} />}
      </div>
      <MapButtons {...{ controls, fitting }} />
      <MapFooter {...{ view, pointer }}>
        <RouteLegend />
      </MapFooter>
    </section>
  );
}
