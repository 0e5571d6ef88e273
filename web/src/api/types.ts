// What the station sends. server/api/openapi.json is the reference; only what is used is listed.

export interface User {
  name: string;
  role: "viewer" | "operator" | "admin";
}

export interface Session {
  name: string;
  title?: string | null;
  summary: { rovers: number; records: number; heard_at: number | null };
}

export interface Pose {
  x: number;
  y: number;
  theta: number;
  sigma: number;
}

export type MobilityStatus = "entrapped" | "slipping" | "moving" | "stopped";

export type Mobility = { status: MobilityStatus | "unknown" } & {
  [Status in MobilityStatus as `p_${Status}`]?: number | null;
};

export interface RoverState {
  /** On the rover's clock. */
  t: number | null;
  pose: Pose | null;
  mobility: Mobility;
  mapping: { scans_unplaced: number };
  /** On the station's clock. */
  heard_at: number | null;
  /** Records that are stored but not yet in every estimate. */
  pending: number;
  /** Rises whenever past estimates have been replaced. */
  recomputed: number;
  failure: string | null;
}

export interface Rover {
  name: string;
  radius: number;
  /** Seconds of silence that count as a fault; 0 for a recording. */
  silent_after: number;
  summary: { records: number; undescribed_sensors: string[] };
  state: RoverState;
}

export interface Alert {
  id: number;
  kind: string;
  rover: string;
  t: number;
  cleared_t: number | null;
  withdrawn: boolean;
  acknowledged: { by: string; at: number; comment: string } | null;
}

export type LiveMessage =
  | { type: "snapshot"; now: number; session: Session; rovers: Rover[]; alerts: Alert[] }
  | { type: "session"; session: Session; rovers: Rover[] }
  | { type: "rover"; rover: string; records: number; state: RoverState }
  | { type: "alert"; alert: Alert }
  | { type: "map" }
  | { type: "heartbeat"; now: number }
  | { type: "end"; status: number; detail: string };
