import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { chooseRover } from "../state/address";
import type { LiveSession } from "../state/live-session";
import type { Layers } from "../state/use-layers";
import type { Sonar } from "../state/use-sonar";
import { useSize } from "../ui/use-size";
import { apart, type MapControls, watchGestures } from "./gestures";
import { paint } from "./layers";
import { readingAt } from "./layers/readings";
import { markerReach } from "./layers/rovers";
import { MapButtons, MapFooter, MapNotes } from "./overlays";
import { ReadingCard } from "./ReadingCard";
import { type Scene, sceneBounds } from "./scene";
import { useScene } from "./use-scene";
import { type Camera, fitted, type Point, toScreen, toWorld, type Viewport } from "./viewport";
import { Wipe } from "./Wipe";

function markerAt(at: Point, view: Viewport, { markers }: Scene) {
  return markers.findLast(
    (marker) => apart(at, toScreen(view, marker.pose)) <= markerReach(marker, view),
  );
}

interface Props {
  session: LiveSession;
  chosen: string;
  layers: Layers;
  sonar: Sonar;
  /** Given while a click is to send the chosen rover, instead of choosing one. */
  send?: (goal: Point) => void;
}

interface Shown extends Pick<Props, "sonar" | "send"> {
  view: Viewport;
  scene: Scene;
}

function tap(at: Point, { view, scene, sonar, send }: Shown) {
  const marker = markerAt(at, view, scene);
  if (send) send(toWorld(view, at));
  else if (marker) chooseRover(marker.name);
  else sonar.pick(readingAt(at, view, scene.readings));
}

export function MapView({ session, chosen, layers, sonar, send }: Props) {
  const { layer, versus } = layers;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const [share, setShare] = useState(0.5);
  const { scene, readingsLeftOff, failure } = useScene(session, chosen, layers, share, sonar);
  // Null until the user moves the map; till then it fits whatever there is.
  const [camera, setCamera] = useState<Camera | null>(null);
  const [pointer, setPointer] = useState<Point | null>(null);
  const view = camera ? { ...camera, ...size } : fitted(sceneBounds(scene), size);
  const cone = (pointer && readingAt(pointer, view, scene.readings)) ?? scene.cone;

  const shown = useRef<Shown>({ view, scene, sonar, send });
  shown.current = { view, scene, sonar, send };
  const controls = useMemo(
    (): MapControls => ({
      move(change) {
        shown.current.view = change(shown.current.view);
        setCamera(shown.current.view);
      },
      fit: () => setCamera(null),
      hover: setPointer,
      tap: (at) => tap(at, shown.current),
    }),
    [],
  );

  useEffect(() => {
    const lifetime = new AbortController();
    if (canvas.current) watchGestures(canvas.current, controls, lifetime.signal);
    return () => lifetime.abort();
  }, [controls]);

  // However many messages come, it is painted at most once a frame, and never while hidden.
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => {
      if (canvas.current) paint(canvas.current, view, { ...scene, cone });
    });
    return () => cancelAnimationFrame(frame);
  });

  return (
    <section class={`map ${layer} ${send ? "aiming" : ""}`} aria-label="Map">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="Map of the session. Arrow keys pan, plus and minus zoom, F fits everything."
      />
      {versus && <Wipe left={layer} right={versus} {...{ share, setShare }} />}
      <MapNotes readingsLeftOff={readingsLeftOff} failure={failure} />
      {send && <p class="map-prompt">Click where {chosen} should go. Escape cancels.</p>}
      <MapButtons controls={controls} fitting={!camera} />
      <MapFooter {...{ view, scene, layer }} pointer={pointer && toWorld(view, pointer)} />
      {cone && <ReadingCard reading={cone} view={view} />}
    </section>
  );
}
