import { request, requestJson, roverPath } from "./http";
import type { Navigation, Order } from "./types";

export async function giveTask(session: string, rover: string, order: Order) {
  await request(`${roverPath(session, rover)}/task`, { method: "PUT", body: order });
}

export const fetchNavigation = (session: string, rover: string, signal: AbortSignal) =>
  requestJson<Navigation>(`${roverPath(session, rover)}/navigation`, { signal });
