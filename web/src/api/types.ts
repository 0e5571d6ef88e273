// What the station sends. server/api/openapi/ is the reference; only what is used is listed.

export interface User {
  name: string;
  role: "viewer" | "operator" | "admin";
}

export interface Area {
  x_min: number;
  y_min: number;
  x_max: number;
  y_max: number;
}

export interface Session {
  name: string;
  title?: string | null;
  area?: Area | null;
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

export type Order =
  | { kind: "idle" }
  | { kind: "goto"; x: number; y: number }
  | { kind: "explore"; entropy?: "flat" | "random" }
  | { kind: "survey"; field: string }
  | { kind: "repeat"; route: string; sensor_model?: string; confidence_model?: string };

export type Task = Order & {
  /** Absent until it has been given one. */
  id?: number;
  status: "running" | "suspended" | "done" | "failed";
  reason?: string;
  goal?: { x: number; y: number };
  path?: [number, number][];
  /** What the navigation network chose, in the map's frame. */
  heading?: number;
};

/** A row of the series `tracking`. Only the confidence is known before the first sighting. */
export interface Tracked {
  /** Seconds along the route. */
  tau: number | null;
  /** The offset from the taught pose. */
  x: number | null;
  y: number | null;
  theta: number | null;
  confidence: number;
  q1: number | null;
  q2: number | null;
  /** The share of the sightings that the route explains. */
  matched: number | null;
}

/** The shape of P(τ) at the last search. */
export type Initialisation = "peak" | "wide" | "ambiguous" | "flat";

export interface Tracking extends Tracked {
  duration: number;
  initialisation: Initialisation | null;
  lost: boolean;
}

export type NodeKind = "bus" | "ability" | "classification" | "data";

export interface NetworkNode {
  name: string;
  kind: NodeKind;
  states: string[];
  parents: string[];
}

export interface Network {
  name: string;
  nodes: NetworkNode[];
}

/** By node, then by state. */
export type Marginals = Record<string, Record<string, number>>;

/** What an attached network makes of a rover's latest telemetry. */
export interface Diagnosis {
  name: string;
  evidence: Record<string, string>;
  /** By state, for those of `evidence` that are soft. */
  likelihoods: Record<string, number[]>;
  marginals: Marginals;
  impossible: boolean;
}

export interface Navigation {
  network: Network;
  heading: number | null;
  marginals: Marginals | null;
}

export interface RoverState {
  /** On the rover's clock. */
  t: number | null;
  pose: Pose | null;
  mobility: Mobility;
  task: Task;
  advice: { v: number; w: number };
  network: Diagnosis | null;
  /** Null unless its task is a repeat, and it has reported since. */
  tracking: Tracking | null;
  /** The names of those that it has sampled. */
  fields: string[];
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
  /** By name. One with no kind is a scanner. */
  sensors?: Record<string, { kind?: string | null }> | null;
  network?: { name: string } | null;
  /** Seconds of silence that count as a fault; 0 for a recording. */
  silent_after: number;
  summary: { records: number; undescribed_sensors: string[] };
  state: RoverState;
}

export interface Alert {
  id: number;
  kind: string;
  rover: string;
  /** The node, for an alert that a network raised. */
  subject: string | null;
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
