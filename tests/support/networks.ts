// Small networks whose answers can be worked out by hand.
import { join } from "node:path";
import { sourceRoot } from "./station.ts";

export const examplePath = join(sourceRoot, "fixtures/networks/rover-health.bif");

/** A leak is as likely as not. Damp makes it 0.9, mist 0.75, dry 2/19; a flood never happens. */
export const leak = {
  nodes: [
    { name: "leak", states: ["yes", "no"], table: [0.5, 0.5], alert: { state: "yes", above: 0.8 } },
    {
      name: "air",
      kind: "bus",
      states: ["dry", "mist", "damp", "flood"],
      parents: ["leak"],
      table: [0.1, 0.225, 0.675, 0, 0.85, 0.075, 0.075, 0],
      binding: { source: "values.humidity", bins: [0.3, 0.6, 1] },
    },
  ],
};

/** Each pair of `count` causes has an effect of its own, so one clique holds all the causes. */
export function tangle(count: number) {
  const states = ["a", "b"];
  const causes = Array.from({ length: count }, (_, i) => `c${i}`);
  const effects = causes.flatMap((first, i) =>
    causes.slice(0, i).map((second) => ({
      name: first + second,
      states,
      parents: [first, second],
      table: [1, 2, 3, 4, 5, 6, 7, 8],
    })),
  );
  return { nodes: [...causes.map((name) => ({ name, states, table: [1, 1] })), ...effects] };
}
