import { request, requestJson, sessionPath } from "./http";
import type { Pair } from "./routes";
import type { RescuePolicy, Session, Signature } from "./types";

export type RescuePhase =
  | "waiting"
  | "proposed"
  | "approaching"
  | "extricating"
  | "trying"
  | "rescued"
  | "freed"
  | "cancelled"
  | "withdrawn";

export interface Candidate {
  rover: string;
  cost: number | null;
  length: number | null;
  time: number | null;
  path: Pair[];
  /** It has failed at this rescue before. */
  tried: boolean;
  excluded: string | null;
  reason: string | null;
}

export interface RescueEvent extends Signature {
  event: RescuePhase | "failed" | "relieved";
  detail: string | null;
}

export interface Rescue {
  id: number;
  /** The one that is stuck. */
  rover: string;
  phase: RescuePhase;
  reason: string;
  rescuer: string | null;
  /** Its entrapment still holds, so it can be acted on, even once cancelled. */
  open: boolean;
  started_at: number;
  ended_at: number | null;
  time_left: number | null;
  path: Pair[];
  /** The cheapest first, and those left out last. */
  candidates: Candidate[];
  history: RescueEvent[];
}

export interface Hazard {
  id: number;
  x: number;
  y: number;
  radius: number;
  /** The one that was entrapped there. */
  rover: string | null;
  marked_by: string | null;
  marked_at: number;
}

export type RescueAction = "approve" | "cancel" | "release";

export const actOnRescue = (session: string, id: number, action: RescueAction, body: object) =>
  request(`${sessionPath(session)}/rescues/${id}/${action}`, { method: "POST", body });

/** A description is replaced whole, so the rest of it is read afresh. */
export async function setRescuePolicy(session: string, rescue: RescuePolicy) {
  const description = await requestJson<Session>(sessionPath(session));
  await request(sessionPath(session), { method: "PUT", body: { ...description, rescue } });
}

export const markHazard = (session: string, body: { x: number; y: number; radius?: number }) =>
  request(`${sessionPath(session)}/hazards`, { method: "POST", body });

export const removeHazard = (session: string, id: number) =>
  request(`${sessionPath(session)}/hazards/${id}`, { method: "DELETE" });
