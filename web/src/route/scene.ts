import type { Belief, Route } from "../api/routes";
import type { Fleet } from "../map/scene";
import { boundsOf, pointOf } from "../map/viewport";

/** Everything in the route view at one moment, in the route's frame. */
export interface RouteScene extends Fleet {
  route: Route | null;
  belief: Belief | null;
}

export const extentOf = ({ keyframes, landmarks }: Route) => [
  ...keyframes,
  ...landmarks.map(pointOf),
];

/** Of the height. The legend lies below, and landmarks are larger than points. */
const FOOT_ROOM = 0.05;

export function routeBounds({ route, markers }: RouteScene) {
  const bounds = boundsOf([route ? extentOf(route) : [], markers.map(({ pose }) => pose)]);
  return bounds && { ...bounds, bottom: bounds.bottom - FOOT_ROOM * (bounds.top - bounds.bottom) };
}

/** Each round its own origin, in pixels. Their shapes alone tell them apart. */
export const ROUTE_MARKS = {
  landmark: "M-1 0a1 1 0 102 0 1 1 0 10-2 0M0 0h.1",
  expected: "M-6.5 0a6.5 6.5 0 1013 0 6.5 6.5 0 10-13 0",
  matched: "M-4 0h8M0 -4v8",
  unmatched: "M0 -4.5l4.5 8h-9z",
  obstacle: "M-1 -1h2v2h-2zM0 0h.1",
  start: "M-4 0a4 4 0 108 0 4 4 0 10-8 0",
  end: "M-4 -4h8v8h-8z",
  onward: "M-2 -3.5l3.5 3.5-3.5 3.5",
};
