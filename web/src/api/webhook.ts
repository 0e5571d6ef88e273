import { request, requestIfAny } from "./http";
import type { Severity } from "./types";

export interface Webhook {
  url: string;
  signed: boolean;
  /** The least that is sent. */
  severity: Severity;
  set_by: string;
  set_at: number;
  pending: number;
  /** For want of room, while they waited. */
  dropped: number;
  delivered_at: number | null;
  failure: { at: number; detail: string; attempts: number; retry_at: number } | null;
}

export const fetchWebhook = (signal: AbortSignal) => requestIfAny<Webhook>("/webhook", signal);

export const storeWebhook = (body: { url: string; secret?: string; severity: string }) =>
  request("/webhook", { method: "PUT", body });

export const testWebhook = () => request("/webhook/test", { method: "POST" });

export const deleteWebhook = () => request("/webhook", { method: "DELETE" });
