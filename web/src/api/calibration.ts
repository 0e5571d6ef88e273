import { request, requestItems, requestJson, roverPath } from "./http";
import type { Period } from "./routes";
import type { MobilityModel } from "./types";

export type MarkLabel = "driving" | "stopped" | "stuck";

/** What an operator says that a rover was doing, between two of its times. */
export interface Mark {
  id: number;
  label: MarkLabel;
  from: number;
  to: number;
  by: string;
}

export interface Episode {
  t: number;
  cleared_t: number | null;
  verdict: "hit" | "false_alarm" | "unmarked";
}

/** How a detector does over the rover's whole log. */
export interface Outcome {
  hits: number;
  misses: number;
  false_alarms: number;
  unmarked: number;
  mean_delay: number | null;
  episodes: Episode[];
}

export interface Calibration {
  settings: { mobility: object; dead_band: number };
  notes: string[];
  current: Outcome;
  proposed: Outcome;
}

export const fetchMarks = (session: string, rover: string, signal: AbortSignal) =>
  requestItems<Mark>(`${roverPath(session, rover)}/marks`, signal);

export const addMark = (session: string, rover: string, label: MarkLabel, period: Period) =>
  request(`${roverPath(session, rover)}/marks`, { method: "POST", body: { label, ...period } });

export const deleteMark = (session: string, rover: string, id: number) =>
  request(`${roverPath(session, rover)}/marks/${id}`, { method: "DELETE" });

export const previewCalibration = (session: string, rover: string, model: MobilityModel) =>
  requestJson<Calibration>(`${roverPath(session, rover)}/calibration?model=${model}`);

export const applyCalibration = (session: string, rover: string, model: MobilityModel) =>
  requestJson<Calibration>(`${roverPath(session, rover)}/calibration`, {
    method: "POST",
    body: { model },
  });
