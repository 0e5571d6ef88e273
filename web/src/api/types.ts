// What the station sends. server/api/openapi/ is the reference; only what is used is listed.
import type { Instruction } from "./commands";
import type { Hazard, Rescue, RescuePhase } from "./rescues";

export interface User {
  name: string;
  role: "viewer" | "operator" | "admin";
}

/** On the station's clock. `by` is a token's name, or null for the station itself. */
export interface Signature {
  by: string | null;
  at: number;
}

export interface Area {
  x_min: number;
  y_min: number;
  x_max: number;
  y_max: number;
}

export type RescuePolicy = "off" | "confirm" | "automatic";

export interface Session {
  name: string;
  title?: string | null;
  area?: Area | null;
  rescue: RescuePolicy;
  summary: { rovers: number; records: number; heard_at: number | null };
}

export interface Pose {
  x: number;
  y: number;
  theta: number;
  sigma: number;
}

export type MobilityStatus = "entrapped" | "slipping" | "moving" | "stopped";

export type MobilityModel = "robust" | "published";

export type Mobility = {
  status: MobilityStatus | "unknown";
  /** The averages that are compared. */
  wheel_speed?: number | null;
  measured_speed?: number | null;
  /** Where the measured speed comes from. */
  reference?: "measured" | "fixes" | null;
  fault?: "frozen" | null;
} & {
  [Status in MobilityStatus as `p_${Status}`]?: number | null;
};

export type Order =
  | { kind: "idle" }
  | { kind: "goto"; x: number; y: number }
  | { kind: "explore"; entropy?: "flat" | "random" }
  | { kind: "survey"; field: string }
  | { kind: "repeat"; route: string; sensor_model?: string; confidence_model?: string };

/** Only the station gives this task. The rover's own resumes after it. */
interface Rescuing {
  kind: "rescue";
  target: string;
  phase: RescuePhase;
  suspended?: Task;
}

/** Why a rover is advised to stand still, whatever its task. */
export type Hold = { reason: "stopped"; by: string; at: number } | { reason: "entrapped" };

export type Task = (Order | Rescuing) & {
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
  hold: Hold | null;
  /** Those that it has not answered. */
  commands: Instruction[];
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
  mobility?: { model?: MobilityModel | null } | null;
  /** Seconds of silence that count as a fault; 0 for a recording. */
  silent_after: number;
  summary: { records: number; undescribed_sensors: string[] };
  state: RoverState;
}

/** From the least. */
export const SEVERITIES = ["watch", "warning", "distress", "critical", "severe"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What the station knew when it raised an alert. Its kind decides which members there are. */
export interface Evidence {
  pose?: Pose | null;
  mobility?: Mobility;
  tracking?: Tracking | null;
  network?: { name: string; evidence: Record<string, string>; marginal: Record<string, number> };
  heard_at?: number | null;
  silent_after?: number;
}

export interface Remark extends Signature {
  comment: string;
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
  severity: Severity;
  state: "active" | "recovered" | "acknowledged" | "shelved" | "cleared";
  acknowledged: Remark | null;
  shelved: (Remark & { until: number }) | null;
  /** By an operator, whereas `cleared_t` is when the condition ended. */
  cleared: Remark | null;
  evidence: Evidence | null;
}

interface Rescues {
  /** The open ones, and the latest that have ended. */
  rescues: Rescue[];
  hazards: Hazard[];
}

export type LiveMessage =
  | ({
      type: "snapshot";
      now: number;
      session: Session;
      rovers: Rover[];
      alerts: Alert[];
    } & Rescues)
  | { type: "session"; session: Session; rovers: Rover[] }
  | { type: "rover"; rover: string; records: number; state: RoverState }
  | { type: "alert"; alert: Alert }
  | ({ type: "rescues" } & Rescues)
  | { type: "commands" }
  | { type: "map" }
  | { type: "heartbeat"; now: number }
  | { type: "end"; status: number; detail: string };
