// The past of a session: what it held at one moment, and what happened when.
import { requestItems, requestJson, sessionPath } from "./http";
import type { Hazard } from "./rescues";
import type { Alert, Rover, Task } from "./types";

export type Stretch = [from: number, to: number];

export interface RoverTimeline {
  name: string;
  first_t: number | null;
  last_t: number | null;
  /** Its longest silences. */
  gaps: Stretch[];
  tasks: { id: number; kind: Task["kind"]; from: number; to: number | null; status: string }[];
  alerts: Pick<Alert, "id" | "kind" | "severity" | "t" | "cleared_t">[];
}

export interface Timeline {
  first_t: number | null;
  last_t: number | null;
  rovers: RoverTimeline[];
}

/** A null `at` is the present, and leaves the path as it is. */
export const pathAt = (path: string, at: number | null) =>
  at === null ? path : `${path}${path.includes("?") ? "&" : "?"}at=${encodeURIComponent(at)}`;

/** Asks for the moment that the session shows. */
export const withMoment = (path: string, session: { at: { value: number | null } }) =>
  pathAt(path, session.at.value);

/** The moment that a rover's state was fetched for; null if it is the present one. */
export const momentOf = (rover: Rover & { at?: number }) => rover.at ?? null;

export async function fetchMoment(session: string, at: number, signal: AbortSignal) {
  const items = <Item>(name: string) =>
    requestItems<Item>(pathAt(`${sessionPath(session)}/${name}`, at), signal);
  const [rovers, alerts, hazards] = await Promise.all([
    items<Rover>("rovers"),
    items<Alert>("alerts"),
    items<Hazard>("hazards"),
  ]);
  return { rovers: rovers.map((rover) => ({ ...rover, at })), alerts, hazards };
}

export const fetchTimeline = (session: string, signal: AbortSignal) =>
  requestJson<Timeline>(`${sessionPath(session)}/timeline`, { signal });
