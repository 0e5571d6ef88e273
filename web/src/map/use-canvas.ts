import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useStore } from "../state/store";
import { useSize } from "../ui/use-size";
import { type CameraStore, useCamera } from "./camera";
import { type MapControls, watchGestures } from "./gestures";
import { type Bounds, fitted, type Point, type Viewport } from "./viewport";

interface Subject {
  bounds: Bounds | null;
  /** Without one it has a camera of its own. */
  camera?: CameraStore;
  /** `pointer` is in pixels, as `at` is. */
  draw: (canvas: HTMLCanvasElement, view: Viewport, pointer: Point | null) => void;
  tap?: (at: Point, view: Viewport) => void;
}

/** Pans, zooms and repaints the element that is given `canvas` as its ref. */
export function useCanvas({ bounds, camera: given, draw, tap }: Subject) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const own = useCamera();
  const store = given ?? own;
  const camera = useStore(store);
  const [pointer, setPointer] = useState<Point | null>(null);
  const view = camera ? { ...camera, ...size } : fitted(bounds, size);

  const shown = useRef({ view, tap });
  shown.current = { view, tap };
  const controls = useMemo(
    (): MapControls => ({
      move(change) {
        shown.current.view = change(shown.current.view);
        store.set(shown.current.view);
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

  return { canvas, view, pointer, controls, fitting: !camera };
}
