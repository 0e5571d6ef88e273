import { request, requestItems, requestJson } from "./http";
import type { User } from "./types";

export interface Token {
  id: number;
  name: string;
  role: User["role"] | "rover";
  session?: string;
  rover?: string;
  created_at: number;
}

/** The secret is told only this once. */
export type IssuedToken = Token & { token: string };

export const fetchTokens = (signal: AbortSignal) => requestItems<Token>("/tokens", signal);

export const issueToken = (body: object) =>
  requestJson<IssuedToken>("/tokens", { method: "POST", body });

export const revokeToken = (id: number) => request(`/tokens/${id}`, { method: "DELETE" });
