import type { LiveSession } from "../state/live-session";
import { useLayers } from "../state/use-layers";
import type { CameraStore } from "./camera";
import { LAYERS, paint } from "./layers";
import { Legend } from "./Legend";
import { MapButtons, MapFooter, MapNotes } from "./overlays";
import { Readout } from "./Readout";
import { sceneBounds } from "./scene";
import { useCanvas } from "./use-canvas";
import { useScene } from "./use-scene";

/** A session's map with no rover chosen. Give two the same `useCamera()` to move them together. */
export function PlainMap({ session, camera }: { session: LiveSession; camera?: CameraStore }) {
  const layers = { ...useLayers(session), versus: undefined };
  const { scene, ...notes } = useScene(session, undefined, layers, 1, null, null);
  const { canvas, view, pointer, controls, fitting } = useCanvas({
    bounds: sceneBounds(scene),
    camera,
    draw: (canvas, view) => paint(canvas, view, scene, LAYERS),
  });
  return (
    <section class="map" aria-label={`Map of ${session.name}`}>
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="Arrow keys pan, plus and minus zoom, F fits everything."
      />
      <MapNotes {...notes} />
      <MapButtons controls={controls} fitting={fitting} />
      <MapFooter
        {...{ view, pointer }}
        readout={pointer && <Readout {...{ scene, view, pointer }} />}
      >
        <Legend scene={scene} />
      </MapFooter>
    </section>
  );
}
