import { request, requestItems, roverPath, sessionPath } from "./http";
import type { Signature } from "./types";

export type CommandStatus =
  "queued" | "delivered" | "received" | "completed" | "failed" | "expired" | "cancelled";

export interface Instruction {
  kind: string;
  target?: string;
  arguments?: unknown;
}

export interface Command extends Instruction {
  /** "c", then its number. */
  id: string;
  rover: string;
  status: CommandStatus;
  expires_at: number | null;
  history: (Signature & { status: CommandStatus; detail: string | null })[];
}

export const COMMANDS_A_PAGE = 20;

/** With no rover, those of the whole fleet. */
const commandsPath = (session: string, rover: string | undefined) =>
  `${rover ? roverPath(session, rover) : sessionPath(session)}/commands`;

export const sendCommand = (session: string, rover: string | undefined, body: Instruction) =>
  request(commandsPath(session, rover), { method: "POST", body });

export const cancelCommand = (session: string, { rover, id }: Command) =>
  request(`${commandsPath(session, rover)}/${id}`, { method: "DELETE" });

/** Newest first, from behind the command whose id is `before`. */
export function fetchCommands(
  session: string,
  { rover, before }: { rover?: string; before?: string },
  signal: AbortSignal,
) {
  const query = `limit=${COMMANDS_A_PAGE}${before ? `&before=${before.slice(1)}` : ""}`;
  return requestItems<Command>(`${commandsPath(session, rover)}?${query}`, signal);
}
