// Turns pointers, the wheel and keys into moves of the map.
import { panned, type Point, type Viewport, zoomed } from "./viewport";

export const ZOOM_STEP = 1.5;
const KEY_STEP = 80; // pixels
const FINE_KEY_STEP = 4; // pixels
const TAP_SLACK = 4; // pixels
const WHEEL_ZOOM_RATE = 0.0015; // for each pixel scrolled
const WHEEL_LINE = 30; // pixels
const TRACKPAD_PINCH_GAIN = 5;

export type Move = (view: Viewport) => Viewport;

/** In pixels. Keys and fingers have no cursor, so theirs is `marked` on the map. */
export type Pointer = Point & { marked?: boolean };

export interface MapControls {
  move(change: Move): void;
  fit(): void;
  tap(at: Point): void;
  hover(at: Pointer | null): void;
}

const KEY_MOVES: Record<string, ((view: Viewport, step: number) => Viewport) | undefined> = {
  ArrowLeft: (view, step) => panned(view, { x: step, y: 0 }),
  ArrowRight: (view, step) => panned(view, { x: -step, y: 0 }),
  ArrowUp: (view, step) => panned(view, { x: 0, y: step }),
  ArrowDown: (view, step) => panned(view, { x: 0, y: -step }),
  "+": (view) => zoomed(view, ZOOM_STEP),
  "=": (view) => zoomed(view, ZOOM_STEP),
  "-": (view) => zoomed(view, 1 / ZOOM_STEP),
};

export const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);
const placeOf = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY });

function drag(from: Point, to: Point): Move {
  return (view) => panned(view, { x: to.x - from.x, y: to.y - from.y });
}

/** One finger moves while the other rests on `anchor`; their midpoint moves half as far. */
function pinch(from: Point, to: Point, anchor: Point): Move {
  const midway = ({ x, y }: Point) => ({ x: (x + anchor.x) / 2, y: (y + anchor.y) / 2 });
  const factor = Math.max(apart(to, anchor), 1) / Math.max(apart(from, anchor), 1);
  return (view) => zoomed(drag(midway(from), midway(to))(view), factor, midway(to));
}

function watchPointers(element: HTMLElement, controls: MapControls, signal: AbortSignal) {
  const pressed = new Map<number, Point>();
  let moved = false;

  const press = (event: PointerEvent) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    moved = pressed.size > 0;
    pressed.set(event.pointerId, placeOf(event));
  };
  const move = (event: PointerEvent) => {
    const [from, to] = [pressed.get(event.pointerId), placeOf(event)];
    controls.hover(event.pointerType === "touch" ? null : to);
    if (!from || (!moved && apart(from, to) < TAP_SLACK)) return;
    const anchor = [...pressed.values()].find((other) => other !== from);
    moved = true;
    pressed.set(event.pointerId, to);
    controls.move(anchor ? pinch(from, to, anchor) : drag(from, to));
  };
  const release = (event: PointerEvent) => {
    if (!pressed.delete(event.pointerId) || moved) return;
    if (event.pointerType === "touch") controls.hover({ ...placeOf(event), marked: true });
    controls.tap(placeOf(event));
  };
  const leave = (event: PointerEvent) => {
    if (event.pointerType !== "touch") controls.hover(null);
  };

  element.addEventListener("pointerdown", press, { signal });
  element.addEventListener("pointermove", move, { signal });
  element.addEventListener("pointerup", release, { signal });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId), { signal });
  element.addEventListener("pointerleave", leave, { signal });
}

function turnWheel(event: WheelEvent, controls: MapControls) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
  // Browsers report a pinch on a trackpad as a slow wheel with Ctrl held.
  const rate = WHEEL_ZOOM_RATE * (event.ctrlKey ? TRACKPAD_PINCH_GAIN : 1);
  controls.move((view) => zoomed(view, Math.exp(-pixels * rate), placeOf(event)));
}

/** Keys point at the middle of the map. */
function pressKey(event: KeyboardEvent, element: HTMLElement, controls: MapControls) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const move = KEY_MOVES[event.key];
  const middle = { x: element.clientWidth / 2, y: element.clientHeight / 2, marked: true };
  if (move) controls.move((view) => move(view, event.shiftKey ? FINE_KEY_STEP : KEY_STEP));
  else if (event.key === "Enter") controls.tap(middle);
  else if (event.key === "f" || event.key === "0") controls.fit();
  else return;
  controls.hover(middle);
  event.preventDefault();
}

export function watchGestures(element: HTMLElement, controls: MapControls, signal: AbortSignal) {
  watchPointers(element, controls, signal);
  element.addEventListener("wheel", (event) => turnWheel(event, controls), {
    signal,
    passive: false,
  });
  element.addEventListener("keydown", (event) => pressKey(event, element, controls), { signal });
  element.addEventListener("blur", () => controls.hover(null), { signal });
}
