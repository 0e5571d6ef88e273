// What came of a session, fetched whole: the live messages hold only the most urgent alerts.
import { API_ROOT, request, requestItems, requestJson, sessionPath } from "../api/http";
import { mapPath } from "../api/maps";
import type { Alert, Rover } from "../api/types";

export interface Outcome {
  rovers: Rover[];
  /** How many were raised, by kind and rover. */
  alerts: Map<string, number>;
  /** Square metres of which the occupancy map knows something. */
  mapped: number;
}

interface AlertPage {
  items: Alert[];
  next: string | null;
}

/** Where an npy file says how long its header is, and where that begins. */
const NPY_LENGTH_AT = 8;
const NPY_HEADER_AT = 10;

async function countAlerts(session: string, signal: AbortSignal) {
  const counts = new Map<string, number>();
  let path: string | undefined = `${sessionPath(session)}/alerts?limit=1000`;
  while (path) {
    const page: AlertPage = await requestJson<AlertPage>(path, { signal });
    for (const { kind, rover } of page.items.filter(({ withdrawn }) => !withdrawn)) {
      const key = `${kind} alerts of ${rover}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    path = page.next?.slice(API_ROOT.length);
  }
  return counts;
}

async function mappedArea(session: string, signal: AbortSignal) {
  const response = await request(mapPath(session, "occupancy", "npy"), { signal });
  const file = await response.arrayBuffer();
  const start = NPY_HEADER_AT + new DataView(file).getUint16(NPY_LENGTH_AT, true);
  const known = new Float32Array(file, start).reduce((sum, cell) => sum + (isNaN(cell) ? 0 : 1), 0);
  return known * Number(response.headers.get("Cairn-Map-Resolution")) ** 2;
}

/** It waits until the estimates cover all that the session has stored. */
export async function fetchOutcome(session: string, signal: AbortSignal): Promise<Outcome> {
  const rovers = await requestItems<Rover>(`${sessionPath(session)}/rovers?settled=true`, signal);
  const [alerts, mapped] = await Promise.all([
    countAlerts(session, signal),
    mappedArea(session, signal),
  ]);
  return { rovers, alerts, mapped };
}
