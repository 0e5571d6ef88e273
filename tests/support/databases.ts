// The databases in fixtures/, one for each schema, and what is stored in them.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { sourceRoot } from "./station.ts";

export const databaseFixtures = join(sourceRoot, "fixtures/databases");

/** The `user_version` in a database file's header. */
export const schemaOf = (bytes: Buffer) => bytes.readUInt32BE(60);

/** Members that are computed, and so may be corrected by a later version. */
const computed = ["state", "time_left", "recomputed"];

/** A document less its computed members, or the digest of a file. */
export async function readStored(station, path) {
  const text = await station.text("GET", `${path}?settled=true`);
  if (path.includes(".")) return createHash("sha256").update(text).digest("hex");
  return JSON.parse(text, (key, value) =>
    computed.includes(key) && typeof value !== "string" ? undefined : value,
  );
}

/** `found`, less the members that `expected` lacks: a later version may add some. */
export function narrowed(found, expected) {
  if (!found || !expected || typeof expected !== "object") return found;
  if (Array.isArray(found)) return found.map((item, i) => narrowed(item, expected[i]));
  return Object.fromEntries(
    Object.keys(expected).map((key) => [key, narrowed(found[key], expected[key])]),
  );
}
