import { request, requestIfAny, sessionPath } from "./http";

export interface Prior {
  image: string;
  resolution: number;
  origin: [x: number, y: number, yaw: number];
  width: number;
  height: number;
  occupied_cells: number;
  free_cells: number;
  set_by: string;
  set_at: number;
}

const priorPath = (session: string) => `${sessionPath(session)}/prior`;

export const fetchPrior = (session: string, signal: AbortSignal) =>
  requestIfAny<Prior>(priorPath(session), signal);

/** `files` are a ROS map's YAML and its image. */
export async function storePrior(session: string, files: FormData) {
  await request(priorPath(session), { method: "PUT", body: files });
}

export async function deletePrior(session: string) {
  await request(priorPath(session), { method: "DELETE" });
}
