// A request in the making. Its members have dotted paths, as in the station's refusals.
import type { Description } from "../api/descriptions";

export const isObject = (value: unknown): value is Description =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const joined = (...paths: string[]) => paths.filter(Boolean).join(".");

const own = (holder: unknown, key: string) =>
  isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;

/** Undefined if it is missing or null, which the station takes alike. */
export const memberAt = (draft: unknown, path: string) =>
  (path ? path.split(".").reduce(own, draft) : draft) ?? undefined;

/** A copy with the member set, or without it if `value` is undefined. */
export function withMember(draft: unknown, path: string, value: unknown): Description {
  const [key = "", ...rest] = path.split(".");
  const inner = rest.length ? withMember(own(draft, key), rest.join("."), value) : value;
  const members = Object.entries({ ...(isObject(draft) ? draft : {}), [key]: inner });
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}

export const keysOf = (value: unknown) => (isObject(value) ? Object.keys(value) : []);
