import { request, requestItems, requestJson, RequestError, sessionPath } from "./http";

/** A session's or rover's settings, with whatever members it has, known to the console or not. */
export type Description = Record<string, unknown>;

/** What a reply has beside the settings. */
const REPORTED = ["name", "summary", "state"];

export const settingsOf = (reply: object): Description =>
  Object.fromEntries(Object.entries(reply).filter(([key]) => !REPORTED.includes(key)));

export const fetchDescription = async (path: string, signal?: AbortSignal) =>
  settingsOf(await requestJson<Description>(path, { signal }));

/** A description is replaced whole, so what the user left alone is read afresh. */
export async function amendDescription(path: string, before: Description, after: Description) {
  const changes = Object.keys({ ...before, ...after })
    .filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]))
    .map((key) => [key, after[key]] as const);
  const body = { ...(await fetchDescription(path)), ...Object.fromEntries(changes) };
  await request(path, { method: "PUT", body });
}

/** Adds to the list at `path`. A bare PUT would replace whatever has the name already. */
export async function createDescribed(path: string, name: string, body: Description) {
  const others = await requestItems<{ name: string }>(path, new AbortController().signal);
  if (others.some((other) => other.name === name))
    throw new RequestError(409, "this name is taken; choose another", "name");
  await request(`${path}/${name}`, { method: "PUT", body });
}

export const deleteSession = (name: string) => request(sessionPath(name), { method: "DELETE" });

export async function copySession(session: string, body: Description) {
  try {
    await request(`${sessionPath(session)}/copies`, { method: "POST", body });
  } catch (error) {
    const nameIsTaken = error instanceof RequestError && error.status === 409;
    throw nameIsTaken ? new RequestError(error.status, error.message, "name") : error;
  }
}
