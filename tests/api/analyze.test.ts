// cairn analyze
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { tour } from "../support/room.ts";
import { cairn, driving, eventually, launch, ndjson } from "../support/station.ts";

describe("analyze", () => {
  const station = sharedStation();
  const at = (...names) => join(station.scratch, ...names);
  const env = { TMPDIR: at("tmp") };
  const session = {
    title: "<script>alert(1)</script> & 'yard'",
    origin: { body: "moon", lat: 1, lon: 2 },
  };
  const rover = { sensors: { lidar: { x: 0.1 } } };
  const records = tour(100).map((record) => ({
    ...record,
    fields: { f: Math.sin(record.t / 4) },
    ranges: { bow: 1 },
  }));

  async function analyze(log, out, words = [], input = undefined) {
    const result = await cairn(["analyze", log, "--out", at(out), ...words], { env, input });
    assert.deepEqual(readdirSync(env.TMPDIR), [], "its scratch folder is gone");
    return result;
  }
  const analyzeText = (input, out) => analyze("-", out, [], input);
  const text = (...names) => readFileSync(at(...names), "utf8");

  let first;
  before(async () => {
    mkdirSync(env.TMPDIR);
    writeFileSync(at("run.ndjson"), ndjson(records));
    writeFileSync(at("session.json"), "\ufeff" + JSON.stringify(session));
    writeFileSync(at("rover.json"), JSON.stringify(rover));
    first = await analyze(at("run.ndjson"), "new/out", [
      "--session",
      at("session.json"),
      "--rover",
      at("rover.json"),
    ]);
    await station.call("PUT", "/sessions/run", { ...session, rescue: "off" });
    await station.call("PUT", "/sessions/run/rovers/rover", { ...rover, silent_after: 0 });
    await station.push("run", "rover", records);
  });

  it("writes the very files that a station gives", async () => {
    assert.equal(first.status, 0, first.stderr);
    assert.match(first.stdout, /1000 records.*report\.html/);
    const routes = { "field-f.posterior.json": "fields/f" };
    for (const series of ["mobility", "pose", "odometry", "trajectory"])
      routes[`${series}.csv`] = `rovers/rover/series/${series}.csv`;
    for (const name of ["pose.tum", "trajectory.geojson"])
      routes[name] = `rovers/rover/tracks/${name}`;
    for (const name of [
      "occupancy.pgm",
      "occupancy.yaml",
      "occupancy.tif",
      "entropy.tif",
      "field-f.tif",
      "field-f-variance.tif",
    ])
      routes[name] = `maps/${name}`;
    routes["occupancy.png"] = "maps/occupancy.png?legend=true";
    for (const [name, route] of Object.entries(routes)) {
      const served = await (await station.request("GET", `/sessions/run/${route}`)).arrayBuffer();
      assert.ok(readFileSync(at("new/out", name)).equals(Buffer.from(served)), name);
    }
    assert.ok(!existsSync(at("new/out/tracking.csv")));
  });

  it("lists the station's alerts, each where the rover then was", async () => {
    const alerts = JSON.parse(text("new/out/alerts.json"));
    const brief = ({ kind, t, cleared_t }) => ({ kind, t, cleared_t });
    assert.deepEqual(alerts.map(brief), (await station.alerts("run")).map(brief));
    assert.ok(alerts.length >= 2);
    const poses = await station.rows("/sessions/run/rovers/rover/series/pose.ndjson");
    const rows = alerts.map(({ t, id, kind, severity, cleared_t }) => {
      const { x, y } = poses.find((pose) => pose.t === t);
      return [t, id, kind, severity, cleared_t, x, y].join(",");
    });
    assert.deepEqual(text("new/out/alerts.csv").trimEnd().split("\r\n").slice(1), rows);
  });

  it("writes a report that stands alone, and keeps text as text", () => {
    const page = text("new/out/report.html");
    for (const part of [
      "Occupancy",
      "Posterior of f",
      "Status over time",
      "entrapment",
      "Moon",
      "&#60;script&#62;",
    ])
      assert.ok(page.includes(part), part);
    assert.match(page, /<aside>.*bow/);
    assert.match(first.stderr, /warning.*"bow".*--rover/);
    assert.doesNotMatch(page, /<script|<link|src=|url\(|https?:/);
    const links = [...page.matchAll(/href='([^']*)'/g)].map(([, link]) => link);
    const files = readdirSync(at("new/out")).filter((name) => !/^\.|html$/.test(name));
    assert.deepEqual(
      links.filter((link) => !link.startsWith("data:image/png")).sort(),
      files.sort(),
    );
    assert.equal(links.length - files.length, 8, "four maps, in two themes");
  });

  it("reports on one record, and on a log that is cut off", async () => {
    for (const input of ['{"t": 1}', '{"t": 1, "pose": {"x": 5, "y": 5}, "fields": {"f": 2}}']) {
      assert.equal((await analyzeText(input, "tiny")).status, 0);
      assert.doesNotMatch(text("tiny/report.html").replace(/base64,[^']*/g, ""), /\bnan|\binf\b/);
    }
    const cut = await analyzeText(ndjson(driving(0, 5)).slice(0, -9), "cut");
    assert.match(cut.stderr, /warning.*49 records/);
    assert.match(text("cut/report.html"), /<aside>.*49 records/);
  });

  it("replaces an earlier analysis, and no other file", async () => {
    await analyzeText(ndjson(driving(0, 5)), "again");
    writeFileSync(at("again/notes.txt"), "mine");
    const bad = await analyzeText('{"t": 1}\n{"t": 2, "wheel": {}}\n', "again");
    assert.match(bad.stderr, /line 2.*wheel\.v/);
    assert.ok(bad.status === 1 && existsSync(at("again/mobility.csv")));

    assert.equal((await analyzeText('{"t": 1, "pose": {"x": 0, "y": 0}}', "again")).status, 0);
    assert.ok(!existsSync(at("again/mobility.csv")));
    writeFileSync(at("again/mobility.csv"), "mine");
    assert.match(
      (await analyzeText(ndjson(driving(0, 5)), "again")).stderr,
      /mobility\.csv.*exists/,
    );
    assert.deepEqual([text("again/notes.txt"), text("again/mobility.csv")], ["mine", "mine"]);
  });

  it("refuses a folder of other files, and names a bad description", async () => {
    const crowded = await analyze(at("run.ndjson"), ".");
    assert.deepEqual([crowded.status, existsSync(at("report.html"))], [1, false]);
    assert.match(crowded.stderr, /holds other files/);
    const bad = await analyze(at("run.ndjson"), "none", ["--rover", at("session.json")]);
    assert.match(bad.stderr, /session\.json: .*title/);
    assert.deepEqual([bad.status, existsSync(at("none"))], [1, false]);
  });

  it("removes its scratch folder when it is interrupted", async () => {
    const { child, ended } = launch(["analyze", "-", "--out", at("stopped")], env);
    await eventually(() =>
      readdirSync(env.TMPDIR).some((name) => existsSync(join(env.TMPDIR, name, "input"))),
    );
    child.kill("SIGINT");
    await ended;
    assert.deepEqual([child.signalCode, readdirSync(env.TMPDIR)], ["SIGINT", []]);
  });
});
