import { requestIfAny, sessionPath } from "../api/http";
import type { Alert, Session } from "../api/types";
import { ranked } from "../state/alerts";
import { useFetched } from "../state/use-fetched";

/** Each costs a request, so only those heard from last are asked about. */
const WATCHED_SESSIONS = 50;
const REFRESH_MS = 4000;

/** A session's alerts that await an operator, the gravest first. */
export interface Attention {
  alerts: Alert[];
  more: boolean;
}

const lastHeardFirst = (sessions: Session[]) =>
  [...sessions].sort((a, b) => (b.summary.heard_at ?? 0) - (a.summary.heard_at ?? 0));

async function fetchAttention(names: string[], signal: AbortSignal) {
  const found = new Map<string, Attention>();
  for (const name of names) {
    const path = `${sessionPath(name)}/alerts?state=active`;
    const page = await requestIfAny<{ items: Alert[]; next: string | null }>(path, signal);
    if (page !== "none") found.set(name, { alerts: ranked(page.items), more: page.next !== null });
  }
  return found;
}

/** By session. One that has not been asked about is missing, and so are all if asking fails. */
export function useAttention(sessions: Session[]) {
  const names = lastHeardFirst(sessions)
    .slice(0, WATCHED_SESSIONS)
    .map(({ name }) => name)
    .sort();
  const { value, failure } = useFetched((signal) => fetchAttention(names, signal), [], {
    revision: names.join(),
    everyMs: REFRESH_MS,
  });
  return failure ? null : value;
}
