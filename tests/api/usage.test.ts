// The command line's help, and its answer to wrong usage.
import assert from "node:assert/strict";
import { it } from "node:test";
import { cairn } from "../support/station.ts";

const misuses = {
  "": /COMMAND/,
  launch: /unknown command "launch"/,
  "convert --fast x": /unknown option --fast/,
  convert: /FILE is missing/,
  "convert a b": /unexpected argument "b"/,
  "convert x --topic /odom": /--topic takes a member/,
  "inspect x --column t=a --column t=b": /--column names t twice/,
  feature: /IMAGE... is missing/,
  "feature x --field a/b": /--field must be/,
  "feature x --centre 3": /--centre must be/,
  "feature x --inner 5 --outer 5": /--inner must be less/,
  "feature x --panorama --outer 5": /a panorama has no/,
  "feature x y --start 1e12": /time would pass/,
  "serve --listen": /needs a value/,
  "serve --listen=8080": /HOST:PORT/,
  "demo --listen 127.0.0.1:65536": /HOST:PORT/,
  "import x --session s": /--rover is required/,
  "import x --session a/b --rover r": /--session must be/,
  net: /net export-c/,
  "net ask x": /unknown command "ask"/,
  "net query": /FILE is missing/,
  "net query x --mpe=1": /takes no value/,
  "simulate x --session s --speed 0": /--duration/,
  "simulate x --session s --seed many": /--seed must be/,
};

for (const [line, complaint] of Object.entries(misuses))
  it(`"cairn ${line}" is wrong usage`, async () => {
    const { status, stdout, stderr } = await cairn(line.split(" ").filter(Boolean));
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, complaint);
    assert.match(stderr, /Usage: cairn/);
  });

it("every command in the overview has help", async () => {
  const names = (await cairn(["--help"])).stdout.match(/(?<=^ {2})\w+( \S+)?/gm);
  assert.ok(names.includes("serve"));
  for (const name of names) {
    const { status, stdout, stderr } = await cairn([...name.split(" "), "--help"]);
    assert.deepEqual([status, stderr], [0, ""]);
    assert.ok(stdout.startsWith(`Usage: cairn ${name}`));
  }
});
