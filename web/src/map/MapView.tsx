import { useState } from "preact/hooks";
import type { Period } from "../api/routes";
import { chooseRover } from "../state/address";
import type { LiveSession } from "../state/live-session";
import type { Layers } from "../state/use-layers";
import type { Sonar } from "../state/use-sonar";
import { apart } from "./gestures";
import { LAYERS, paint } from "./layers";
import { readingAt } from "./layers/readings";
import { markerReach } from "./layers/rovers";
import { Legend } from "./Legend";
import { MapButtons, MapFooter, MapNotes } from "./overlays";
import { ReadingCard } from "./ReadingCard";
import { type Scene, sceneBounds } from "./scene";
import { useCanvas } from "./use-canvas";
import { useScene } from "./use-scene";
import { type Point, toScreen, toWorld, type Viewport } from "./viewport";
import { Wipe } from "./Wipe";

function markerAt(at: Point, view: Viewport, { markers }: Scene) {
  return markers.findLast(
    (marker) => apart(at, toScreen(view, marker.pose)) <= markerReach(marker, view),
  );
}

/** What the next click on the map is for, instead of choosing a rover. */
export interface Aim {
  prompt: string;
  take: (at: Point) => void;
}

interface Props {
  session: LiveSession;
  chosen: string;
  layers: Layers;
  sonar: Sonar;
  aim?: Aim;
  /** Of the chosen rover's trail, to be picked out. */
  period: Period | null;
}

interface Shown extends Pick<Props, "sonar" | "aim"> {
  view: Viewport;
  scene: Scene;
}

function tap(at: Point, { view, scene, sonar, aim }: Shown) {
  const marker = markerAt(at, view, scene);
  if (aim) aim.take(toWorld(view, at));
  else if (marker) chooseRover(marker.name);
  else sonar.pick(readingAt(at, view, scene.readings));
}

export function MapView({ session, chosen, layers, sonar, aim, period }: Props) {
  const { layer, versus } = layers;
  const [share, setShare] = useState(0.5);
  const { scene, readingsLeftOff, failure } = useScene(
    session,
    chosen,
    layers,
    share,
    sonar,
    period,
  );
  const coneAt = (view: Viewport, pointer: Point | null) =>
    (pointer && readingAt(pointer, view, scene.readings)) ?? scene.cone;
  const { canvas, view, pointer, controls, fitting } = useCanvas({
    bounds: sceneBounds(scene),
    draw: (canvas, view, pointer) =>
      paint(canvas, view, { ...scene, cone: coneAt(view, pointer) }, LAYERS),
    tap: (at, view) => tap(at, { view, scene, sonar, aim }),
  });
  const cone = coneAt(view, pointer);

  return (
    <section class={`map ${layer} ${aim ? "aiming" : ""}`} aria-label="Map">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="Map of the session. Arrow keys pan, plus and minus zoom, F fits everything."
      />
      {versus && <Wipe left={layer} right={versus} {...{ share, setShare }} />}
      <MapNotes readingsLeftOff={readingsLeftOff} failure={failure} />
      {aim && <p class="map-prompt">{aim.prompt} Escape cancels.</p>}
      <MapButtons controls={controls} fitting={fitting} />
      <MapFooter {...{ view, pointer }}>
        <Legend {...{ scene, layers }} />
      </MapFooter>
      {cone && <ReadingCard reading={cone} view={view} />}
    </section>
  );
}
