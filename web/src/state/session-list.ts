import { useEffect } from "preact/hooks";
import { request } from "../api/http";
import type { Session } from "../api/types";
import { setStationTime } from "./clock";
import { Refresher } from "./refresher";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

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
  const { list, refresher } = useOwned((signal) => {
    const list = new Store<Session[] | null>(null);
    const load = async (attempt: AbortSignal) => list.set(await fetchSessions(attempt));
    return { list, refresher: new Refresher(load, 0, signal) };
  }, []);
  useEffect(() => {
    refresher.request();
    const timer = setInterval(() => {
      if (!document.hidden) refresher.request();
    }, REFRESH_MS);
    return () => clearInterval(timer);
  }, [refresher]);
  return { sessions: useStore(list), failure: useStore(refresher.failure) };
}

export type SessionList = ReturnType<typeof useSessionList>;
