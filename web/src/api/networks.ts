import { messageOf, request, requestJson, roverPath, statusOf } from "./http";
import type { Marginals, Network } from "./types";

export interface NetworkEntry {
  name: string;
  nodes: number;
}

/** A state for each node. Not an object, since a node may be named "constructor". */
export type Evidence = ReadonlyMap<string, string>;

/** Evidence that may also be soft: a likelihood for each state. */
export type Question = ReadonlyMap<string, string | number[]>;

export interface Answer {
  marginals: Marginals | null;
  logEvidence?: number;
  /** Why there are no marginals, in the station's words. */
  refusal?: string;
}

export const NETWORK_FORMATS = ["bif", "xmlbif", "xbn", "json"];

export const networkPath = (name: string) => `/networks/${name}`;

export async function fetchNetworks(signal: AbortSignal) {
  return (await requestJson<{ items: NetworkEntry[] }>("/networks", { signal })).items;
}

export const fetchNetwork = (name: string, signal: AbortSignal) =>
  requestJson<Network>(`${networkPath(name)}.json?tables=false`, { signal });

export const storeNetwork = (name: string, file: Blob) =>
  requestJson<NetworkEntry>(networkPath(name), { method: "PUT", body: file });

export async function deleteNetwork(name: string) {
  await request(networkPath(name), { method: "DELETE" });
}

/** Impossible evidence is an answer, not a failure: asking again would not change it. */
export async function ask(name: string, evidence: Question, signal: AbortSignal): Promise<Answer> {
  const body = { evidence: Object.fromEntries(evidence) };
  try {
    const reply = await requestJson<{ marginals: Marginals; log_evidence: number }>(
      `${networkPath(name)}/query`,
      { method: "POST", body, signal },
    );
    return { marginals: reply.marginals, logEvidence: reply.log_evidence };
  } catch (error) {
    if (statusOf(error) !== 422) throw error;
    return { marginals: null, refusal: messageOf(error) };
  }
}

/** Null detaches. The description is read afresh, so that nobody's change to it is undone. */
export async function attachNetwork(session: string, rover: string, name: string | null) {
  const path = roverPath(session, rover);
  const description = await requestJson<object>(path);
  const network = name === null ? undefined : { name };
  await request(path, { method: "PUT", body: { ...description, network } });
}
