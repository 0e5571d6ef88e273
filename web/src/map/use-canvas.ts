import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useStore } from "../state/store";
import { useSize } from "../ui/use-size";
import { type CameraStore, useCamera } from "./camera";
import { apart, type MapControls, type Pointer, watchGestures } from "./gestures";
import { type Bounds, fitted, type Point, type Viewport } from "./viewport";

interface Subject {
  bounds: Bounds | null;
  /** Without one it has a camera of its own. */
  camera?: CameraStore;
  /** What a camera that is following keeps in the middle. */
  leader?: Point;
  /** `pointer` is in pixels, as `at` is. */
  draw: (canvas: HTMLCanvasElement, view: Viewport, pointer: Point | null) => void;
  tap?: (at: Point, view: Viewport) => void;
}

/** Pans, zooms and repaints the element that is given `canvas` as its ref. */
export function useCanvas({ bounds, camera: given, leader, draw, tap }: Subject) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const own = useCamera();
  const store = given ?? own;
  const camera = useStore(store);
  const [pointer, setPointer] = useState<Pointer | null>(null);
  const following = Boolean(camera?.following);
  const followed = following && leader && { centre: { x: leader.x, y: leader.y } };
  const view = camera ? { ...camera, ...followed, ...size } : fitted(bounds, size);

  const shown = useRef({ view, tap });
  shown.current = { view, tap };
  const controls = useMemo(
    (): MapControls => ({
      move(change) {
        const before = shown.current.view;
        const { centre, scale } = (shown.current.view = change(before));
        // Zooming keeps to the rover, and panning lets it go.
        const panning = scale === before.scale && apart(centre, before.centre) * scale > 0.5;
        store.set({ centre, scale, following: store.value?.following && !panning });
      },
      fit: () => store.set(null),
      hover: setPointer,
      tap: (at) => shown.current.tap?.(at, shown.current.view),
    }),
    [store],
  );

  useEffect(() => {
    const lifetime = new AbortController();
    if (canvas.current) watchGestures(canvas.current, controls, lifetime.signal);
    return () => lifetime.abort();
  }, [controls]);

  // However many messages come, it is painted at most once a frame, and never while hidden.
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => {
      if (canvas.current) draw(canvas.current, view, pointer);
    });
    return () => cancelAnimationFrame(frame);
  });

  const toggleFollowing = () =>
    store.set({ centre: view.centre, scale: view.scale, following: !following });
  return { canvas, view, pointer, controls, fitting: !camera, following, toggleFollowing };
}
