// `cairn net export-c`, built by the host's compiler and run, against the ground station's answers.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cairn, scratchFolder, sourceRoot } from "../support/station";

const health = readFileSync(join(sourceRoot, "fixtures/networks/rover-health.bif"), "utf8");
const strict = "-std=c11 -O1 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror".split(" ");

/** Exports each network as NAME.h, builds `source` beside them, and gives the numbers it prints. */
async function buildAndRun(networks: Record<string, string>, source: string) {
  const cwd = scratchFolder();
  try {
    for (const [name, text] of Object.entries(networks)) {
      writeFileSync(join(cwd, `${name}.bif`), text);
      const exported = await cairn(["net", "export-c", join(cwd, `${name}.bif`)]);
      assert.equal(exported.status, 0, exported.stderr);
      writeFileSync(join(cwd, `${name}.h`), exported.stdout);
    }
    const includes = Object.keys(networks).map((name) => `#include "${name}.h"\n`);
    writeFileSync(join(cwd, "main.c"), `${includes.join("")}#include <stdio.h>\n${source}\n`);
    execFileSync("cc", [...strict, "-fsanitize=address,undefined", "-o", "main", "main.c"], {
      cwd,
    });
    return execFileSync("./main", { cwd, encoding: "utf8" }).trim().split("\n").map(Number);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function assertShares(printed: number[], expected: number[]) {
  assert.equal(printed.length, expected.length);
  printed.forEach((share, i) =>
    assert(Math.abs(share / 2 ** 31 - expected[i]) < 1e-7, `${share / 2 ** 31} for ${expected[i]}`),
  );
}

test("an exported network gives the ground station's marginals", async () => {
  const evidence = Object.entries({ motor_current: "high", wheel_speed: "still", battery: "low" });
  const flags = evidence.flatMap(([node, state]) => ["--evidence", `${node}=${state}`]);
  const asked = await cairn(["net", "query", "-", ...flags], { input: health });
  const shares = Object.entries(JSON.parse(asked.stdout).marginals).flatMap(([node, states]) =>
    Object.entries(states).map(([state, share]) => ({ node, state, share })),
  );
  const about = (node, state) =>
    "&rover_health_network, arena, " +
    `ROVER_HEALTH_NODE_${node}, ROVER_HEALTH_STATE_${node}_${state}`.toUpperCase();
  const printed = await buildAndRun(
    { "rover-health": health },
    `static cairn_fixed arena[ROVER_HEALTH_ARENA];
    int main(void) {
      cairn_fixed_clear(&rover_health_network, arena);
      ${evidence.map(([node, state]) => `cairn_fixed_observe(${about(node, state)});`).join("\n")}
      cairn_fixed_propagate(&rover_health_network, arena);
      ${shares.map((it) => `printf("%u\\n", cairn_fixed_marginal(${about(it.node, it.state)}));`).join("\n")}
    }`,
  );
  assert(shares.length > 20);
  assertShares(
    printed,
    shares.map(({ share }) => share),
  );
});

test("any names become distinct constants, and two exports share a file", async () => {
  const awkward = `network "9 lives" {}
    variable "a b" { type discrete [4] { "<5", ">5", "5_2", "*/" }; }
    variable "a-b" { type discrete [2] { "é", "??/" }; }
    probability ("a b") { table 0.1, 0.2, 0.3, 0.4; }
    probability ("a-b") { table 0.25, 0.75; }`;
  const share = (node, state) =>
    `printf("%u\\n", cairn_fixed_marginal(&net_9_lives_network, arena,
      NET_9_LIVES_NODE_${node}, NET_9_LIVES_STATE_${node}_${state}));`;
  const printed = await buildAndRun(
    { "9 lives": awkward, "rover-health": health },
    `static cairn_fixed arena[NET_9_LIVES_ARENA];
    int main(void) {
      const cairn_fixed likelihood[] = {cairn_fixed_from(9, 0), cairn_fixed_from(2, -1)};
      cairn_fixed_clear(&net_9_lives_network, arena);
      cairn_fixed_weigh(&net_9_lives_network, arena, NET_9_LIVES_NODE_A_B_2, likelihood);
      cairn_fixed_propagate(&net_9_lives_network, arena);
      ${["5", "5_2", "5_2_2", "3"].map((state) => share("A_B", state)).join("\n")}
      ${share("A_B_2", "0")}
    }`,
  );
  assertShares(printed, [0.1, 0.2, 0.3, 0.4, 0.75]);
});
