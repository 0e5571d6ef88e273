// Stations whose lives follow those of tests. Each must stop cleanly, or its test fails.
import { after, before } from "node:test";
import { Station } from "./station.ts";

/** One for all the tests of a suite. Call it inside `describe`. */
export function sharedStation() {
  const station = new Station();
  before(() => station.start());
  after(() => station.close());
  return station;
}

/** One for a single test. */
export async function ownStation(context, env = {}, flags: string[] = []) {
  const station = Object.assign(new Station(), { flags });
  await station.start(env);
  context.after(() => station.close());
  return station;
}
