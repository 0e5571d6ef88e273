import { request } from "../api/http";
import type { Session } from "../api/types";
import { setStationTime } from "./clock";
import { useFetched } from "./use-fetched";

const REFRESH_MS = 2000;
const DATE_HEADER_PRECISION = 2;

export const titleOf = (session: Session) => session.title || session.name;

async function fetchSessions(signal: AbortSignal) {
  const response = await request("/sessions", { signal });
  const date = Date.parse(response.headers.get("Date") ?? "");
  if (date) setStationTime(date / 1000, DATE_HEADER_PRECISION);
  return ((await response.json()) as { items: Session[] }).items;
}

/** Every session, kept fresh while the page can be seen. `sessions` is null until first loaded. */
export function useSessionList() {
  const { value, failure, refresh } = useFetched(fetchSessions, [], { everyMs: REFRESH_MS });
  return { sessions: value, failure, refresh };
}

export type SessionList = ReturnType<typeof useSessionList>;
