import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { MapLayer } from "../api/maps";
import { chooseRover } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useSize } from "../ui/use-size";
import { apart, type MapControls, watchGestures } from "./gestures";
import { paint } from "./layers";
import { markerReach } from "./layers/rovers";
import { MapButtons, MapFooter, MapNotes } from "./overlays";
import { type Scene, sceneBounds } from "./scene";
import { useScene } from "./use-scene";
import { type Camera, fitted, type Point, toScreen, toWorld, type Viewport } from "./viewport";

function markerAt(at: Point, view: Viewport, { markers }: Scene) {
  return markers.findLast(
    (marker) => apart(at, toScreen(view, marker.pose)) <= markerReach(marker, view),
  );
}

interface Props {
  session: LiveSession;
  chosen: string;
  layer: MapLayer;
  /** Given while a click is to send the chosen rover, instead of choosing one. */
  send?: (goal: Point) => void;
}

export function MapView({ session, chosen, layer, send }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const { scene, readingsLeftOff, failure } = useScene(session, chosen, layer);
  // Null until the user moves the map; till then it fits whatever there is.
  const [camera, setCamera] = useState<Camera | null>(null);
  const [pointer, setPointer] = useState<Point | null>(null);
  const view = camera ? { ...camera, ...size } : fitted(sceneBounds(scene), size);

  const shown = useRef({ view, scene, send });
  shown.current = { view, scene, send };
  const controls = useMemo(
    (): MapControls => ({
      move(change) {
        shown.current.view = change(shown.current.view);
        setCamera(shown.current.view);
      },
      fit: () => setCamera(null),
      hover: setPointer,
      tap(at) {
        const { view, scene, send } = shown.current;
        const marker = markerAt(at, view, scene);
        if (send) send(toWorld(view, at));
        else if (marker) chooseRover(marker.name);
      },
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
      if (canvas.current) paint(canvas.current, view, scene);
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
      <MapNotes readingsLeftOff={readingsLeftOff} failure={failure} />
      {send && <p class="map-prompt">Click where {chosen} should go. Escape cancels.</p>}
      <MapButtons controls={controls} fitting={!camera} />
      <MapFooter {...{ view, scene, layer }} pointer={pointer && toWorld(view, pointer)} />
    </section>
  );
}
