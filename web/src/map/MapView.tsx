import { useState } from "preact/hooks";
import type { Period } from "../api/routes";
import { chooseRover } from "../state/address";
import type { LiveSession } from "../state/live-session";
import type { Layers } from "../state/use-layers";
import type { Sonar } from "../state/use-sonar";
import { fixed } from "../ui/format";
import { useAddressedCamera } from "./camera";
import { apart } from "./gestures";
import { LayerControl } from "./LayerControl";
import { LAYERS, paint } from "./layers";
import { readingAt } from "./layers/readings";
import { markerReach } from "./layers/rovers";
import { Legend } from "./Legend";
import { MapButtons, MapFooter, MapNotes, MapTool } from "./overlays";
import { ReadingCard } from "./ReadingCard";
import { Readout } from "./Readout";
import { type Scene, sceneBounds } from "./scene";
import { useCanvas } from "./use-canvas";
import { lengthOf, useRuler } from "./use-ruler";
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

function rulerPrompt(points: Point[]) {
  if (points.length === 0) return "Click where to measure from.";
  return points.length === 1 ? "Click where to measure to." : `${fixed(lengthOf(points), 2)} m.`;
}

export function MapView({ session, chosen, layers, sonar, aim: asked, period }: Props) {
  const { layer, versus } = layers;
  const [share, setShare] = useState(0.5);
  const { scene, ...notes } = useScene(session, chosen, layers, share, sonar, period);
  const ruler = useRuler(session.name);
  const aim =
    asked ?? (ruler.points ? { prompt: rulerPrompt(ruler.points), take: ruler.add } : undefined);
  const coneAt = (view: Viewport, pointer: Point | null) =>
    (pointer && readingAt(pointer, view, scene.readings)) ?? scene.cone;
  const { canvas, view, pointer, controls, fitting, following, toggleFollowing } = useCanvas({
    bounds: sceneBounds(scene),
    camera: useAddressedCamera(session.name),
    leader: scene.markers.find((marker) => marker.chosen)?.pose,
    draw: (canvas, view, pointer) =>
      paint(
        canvas,
        view,
        { ...scene, cone: coneAt(view, pointer), ruler: ruler.points ?? [] },
        LAYERS,
      ),
    tap: (at, view) => tap(at, { view, scene, sonar, aim }),
  });
  const cone = coneAt(view, pointer);
  const toggleRuler = () => {
    ruler.toggle();
    if (!ruler.points) canvas.current?.focus();
  };

  return (
    <section class={`map ${aim ? "aiming" : ""}`} aria-label="Map">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="Map of the session. Arrow keys pan, plus and minus zoom, F fits everything, Enter clicks the middle."
      />
      {versus && <Wipe left={layer} right={versus} {...{ share, setShare }} />}
      <div class="map-header">
        <LayerControl layers={layers} />
        {aim && (
          <p class="map-prompt" aria-live="polite">
            {aim.prompt} Escape {asked ? "cancels" : "ends"}.
          </p>
        )}
        <MapNotes {...notes} />
      </div>
      <MapButtons controls={controls} fitting={fitting} />
      <div class="zoom-buttons map-tools">
        <MapTool icon="follow" label={`Follow ${chosen}`} on={following} toggle={toggleFollowing} />
        <MapTool icon="ruler" label="Ruler" on={ruler.points !== null} toggle={toggleRuler} />
      </div>
      <MapFooter
        {...{ view, pointer }}
        readout={pointer && <Readout {...{ scene, view, pointer }} />}
      >
        <Legend scene={scene} />
      </MapFooter>
      {cone && <ReadingCard reading={cone} view={view} />}
    </section>
  );
}
