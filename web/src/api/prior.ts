import { request, requestJson, sessionPath, statusOf } from "./http";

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

/** Having none is an answer, not a failure. */
export async function fetchPrior(session: string, signal: AbortSignal) {
  try {
    return await requestJson<Prior>(priorPath(session), { signal });
  } catch (error) {
    if (statusOf(error) !== 404) throw error;
    return "none";
  }
}

/** `files` are a ROS map's YAML and its image. */
export async function storePrior(session: string, files: FormData) {
  await request(priorPath(session), { method: "PUT", body: files });
}

export async function deletePrior(session: string) {
  await request(priorPath(session), { method: "DELETE" });
}
