import { requestItems, sessionPath } from "./http";
import type { Signature } from "./types";

/** Each is done by a POST, and taken back by a DELETE. */
export type AlertAction = "acknowledge" | "shelve" | "clear";

export interface AlertEvent extends Signature {
  event: string;
  comment: string | null;
}

export const alertPath = (session: string, id: number) => `${sessionPath(session)}/alerts/${id}`;

export const fetchAlertHistory = (session: string, id: number, signal: AbortSignal) =>
  requestItems<AlertEvent>(`${alertPath(session, id)}/history`, signal);
