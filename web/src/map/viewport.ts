// Which part of the world is on the screen. World y points up; screen y points down.
import { roundedUp } from "../chart/scales";
import type { Size } from "../ui/use-size";

export interface Point {
  x: number;
  y: number;
}

export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface Camera {
  centre: Point;
  /** Pixels a metre. */
  scale: number;
}

export type Viewport = Camera & Size;

const LEAST_SCALE = 1e-5;
const GREATEST_SCALE = 4000;
/** Pixels, enough to keep clear of the controls above and at the side, and the scale bar below. */
const FIT_MARGIN = { x: 56, y: 48 };
const LEAST_FITTED_SPAN = 6; // metres

export const allowedScale = (scale: number) =>
  Math.min(Math.max(scale, LEAST_SCALE), GREATEST_SCALE);

export const pointOf = ([x, y]: [number, number]): Point => ({ x, y });

export const toTheCentimetre = ({ x, y }: Point): Point => ({
  x: Math.round(x * 100) / 100,
  y: Math.round(y * 100) / 100,
});

export function toScreen({ centre, scale, width, height }: Viewport, { x, y }: Point): Point {
  return { x: width / 2 + (x - centre.x) * scale, y: height / 2 - (y - centre.y) * scale };
}

export function toWorld({ centre, scale, width, height }: Viewport, { x, y }: Point): Point {
  return { x: centre.x + (x - width / 2) / scale, y: centre.y - (y - height / 2) / scale };
}

export function visibleBounds(view: Viewport): Bounds {
  const { x: left, y: top } = toWorld(view, { x: 0, y: 0 });
  const { x: right, y: bottom } = toWorld(view, { x: view.width, y: view.height });
  return { left, right, bottom, top };
}

/** Moves the picture by `shift` pixels. */
export function panned(view: Viewport, shift: Point): Viewport {
  const centre = toWorld(view, { x: view.width / 2 - shift.x, y: view.height / 2 - shift.y });
  return { ...view, centre };
}

/** What is under the pixel `about` stays there. */
export function zoomed(view: Viewport, factor: number, about?: Point): Viewport {
  const next = { ...view, scale: allowedScale(view.scale * factor) };
  if (!about) return next;
  const drifted = toScreen(next, toWorld(view, about));
  return panned(next, { x: about.x - drifted.x, y: about.y - drifted.y });
}

/** Null when there are no points. */
export function boundsOf(groups: Point[][]): Bounds | null {
  const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const points of groups) {
    for (const { x, y } of points) {
      bounds.left = Math.min(bounds.left, x);
      bounds.right = Math.max(bounds.right, x);
      bounds.bottom = Math.min(bounds.bottom, y);
      bounds.top = Math.max(bounds.top, y);
    }
  }
  return bounds.left <= bounds.right ? bounds : null;
}

export function fitted(bounds: Bounds | null, size: Size): Viewport {
  const { left, right, bottom, top } = bounds ?? { left: 0, right: 0, bottom: 0, top: 0 };
  const scale = Math.min(
    (size.width - 2 * FIT_MARGIN.x) / Math.max(right - left, LEAST_FITTED_SPAN),
    (size.height - 2 * FIT_MARGIN.y) / Math.max(top - bottom, LEAST_FITTED_SPAN),
  );
  const centre = { x: (left + right) / 2, y: (bottom + top) / 2 };
  return { ...size, centre, scale: allowedScale(scale) };
}

const LEAST_GRID_PIXELS = 56;

/** Metres between grid lines: 1, 2 or 5 times a power of ten. */
export const gridStep = ({ scale }: Camera) => roundedUp(LEAST_GRID_PIXELS / scale);
