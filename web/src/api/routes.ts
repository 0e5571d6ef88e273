import { request, requestItems, requestJson, roverPath } from "./http";
import { pathAt } from "./moments";
import type { Rover } from "./types";

export type Pair = [x: number, y: number];

export interface RouteEntry {
  name: string;
  session: string;
  rover: string;
  length: number;
  duration: number;
  landmark_count: number;
  taught_by: string;
  taught_at: number;
}

/** In its own frame, whose origin is its start. */
export interface Route extends RouteEntry {
  keyframes: { tau: number; x: number; y: number; theta: number }[];
  landmarks: Pair[];
}

/** What the tracker believes and sees, in the route's frame. */
export interface Belief {
  pose: { x: number; y: number; theta: number } | null;
  particles: [x: number, y: number, theta: number, weight: number][];
  expected: Pair[];
  seen: { x: number; y: number; matched: boolean }[];
  obstacles: Pair[];
  path: Pair[];
  /** Over equal parts of the route's duration: now, and at the last search. */
  p_tau: number[];
  p_tau_initial: number[];
}

/** On the rover's clock. A missing end is that of its log. */
export interface Period {
  from?: number;
  to?: number;
}

export const ROUTE_FORMATS = ["json", "csv"];

export const routePath = (name: string) => `/routes/${name}`;

export const seesLandmarks = ({ sensors }: Rover) =>
  Object.values(sensors ?? {}).some(({ kind }) => kind === "landmarks");

export const fetchRoutes = (signal: AbortSignal) => requestItems<RouteEntry>("/routes", signal);

export const fetchRoute = (name: string, signal: AbortSignal) =>
  requestJson<Route>(`${routePath(name)}.json`, { signal });

export const teachRoute = (name: string, session: string, rover: string, period: Period) =>
  requestJson<RouteEntry>(routePath(name), { method: "PUT", body: { session, rover, ...period } });

export async function deleteRoute(name: string) {
  await request(routePath(name), { method: "DELETE" });
}

/** As it was when the task was given, whatever has been taught under its name since. */
export const fetchFollowedRoute = (session: string, rover: string, signal: AbortSignal) =>
  requestJson<Route>(`${roverPath(session, rover)}/route`, { signal });

export const fetchBelief = (
  session: string,
  rover: string,
  at: number | null,
  signal: AbortSignal,
) => requestJson<Belief>(pathAt(`${roverPath(session, rover)}/tracking`, at), { signal });
