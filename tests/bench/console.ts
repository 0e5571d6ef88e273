// The console in Chromium: its size, and what a longer session costs it.
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { launchChromium } from "../browser/browser";
import { gettingStuck } from "../browser/scenes";
import { feed, tapSocket } from "../support/live-feed";
import { adminToken, Station } from "../support/station";
import { median, printRow } from "./measure";
import { noise } from "./workload";

const HOUR = 3600;
const BATCH = 5000;
const [PLOT_ROUNDS, SEEK_ROUNDS] = [15, 25];

async function fill(station: Station, session: string, from: number, to: number, recordOf) {
  for (let first = from; first < to; first += BATCH) {
    const length = Math.min(BATCH, to - first);
    await station.push(
      session,
      "r",
      Array.from({ length }, (_, index) => recordOf(first + index)),
    );
  }
}

async function open(browser: Browser, station: Station, members: string) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await tapSocket(page);
  await page.goto(`${station.url}/#signin=${adminToken}&${members}`);
  await page.getByRole("slider", { name: "Moment shown" }).waitFor();
  return page;
}

/** The median for each page, taken in turns. */
async function inTurns(pages: Page[], rounds: number, measure) {
  const times = pages.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, page] of pages.entries())
      times[index].push(await measure(page, index, round));
  return times.map(median);
}

async function benchSize(station: Station) {
  let bytes = 0;
  for (const name of ["", "console.js", "console.css", "icon.svg"]) {
    const response = await fetch(`${station.url}/${name}`);
    if (!response.ok) throw new Error(`/${name}: ${response.status}`);
    bytes += gzipSync(Buffer.from(await response.arrayBuffer())).length;
  }
  printRow("gzipped, KB", bytes / 1000, "bound 300");
}

/** Milliseconds from choosing a value to the frame after its plot. */
const timePlot = (page: Page, name: string) =>
  page.evaluate(async (name) => {
    const choice = document.querySelector<HTMLSelectElement>(".value-plot select");
    const began = performance.now();
    choice.value = name;
    choice.dispatchEvent(new Event("change", { bubbles: true }));
    while (!document.querySelector(`.plot-area[aria-label^="${name}"] .plot-line`))
      await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - began;
  }, name);

async function benchPlot(browser: Browser, station: Station) {
  const jitter = noise(1);
  const pages = [];
  for (const samples of [1e4, 1e6]) {
    await fill(station, `plot${samples}`, 0, samples, (index) => {
      const wave = () => Number((Math.sin((20 * index) / samples) + jitter(0.1)).toFixed(4));
      return { t: index / 10, values: { a: wave(), b: wave(), ...(index === 0 && { once: 0 }) } };
    });
    const page = await open(browser, station, `session=plot${samples}&tab=values&plot=values.once`);
    await page.locator(".value-plot").getByRole("button", { name: "All" }).click();
    await page.locator(".plot-area").waitFor();
    pages.push(page);
  }
  const first = await inTurns(pages, 1, (page) => timePlot(page, "values.a"));
  await inTurns(pages, 1, (page) => timePlot(page, "values.b"));
  const [few, many] = await inTurns(pages, PLOT_ROUNDS, (page, _, round) =>
    timePlot(page, `values.${"ab"[round % 2]}`),
  );
  printRow("samples", "10,000", "1,000,000", "ratio");
  printRow("first plot, ms", first[0], first[1], first[1] / first[0]);
  printRow("plot, ms", few, many, many / few, "bound 2");
  for (const page of pages) await page.close();
}

/** A second of circling in a round room of radius 8 m. */
function circling(t: number) {
  const [angle, beams] = [t / 20, 90];
  const step = (2 * Math.PI) / beams;
  const ranges = Array.from({ length: beams }, (_, beam) => {
    const outward = 3 * Math.sin(-beam * step);
    return Number((Math.sqrt(outward ** 2 + 55) - outward).toFixed(2));
  });
  const pose = {
    x: 3 * Math.cos(angle),
    y: 3 * Math.sin(angle),
    theta: (angle + Math.PI / 2) % (2 * Math.PI),
  };
  const scans = t % 5 === 0 ? { lidar: { start: 0, step, ranges } } : undefined;
  return { t, pose, wheel: { v: 0.15, w: 0.05 }, measured: { v: 0.15 }, scans };
}

/** Milliseconds from a change of address until the state and map are drawn, and the chart too. */
function timeSeek(page: Page, at: number) {
  return page.evaluate(async (at) => {
    const came = (path: RegExp) =>
      performance
        .getEntriesByType("resource")
        .some(({ name }) => path.test(name) && new URL(name).searchParams.get("at") === String(at));
    performance.clearResourceTimings();
    const began = performance.now();
    location.hash = `${location.hash.replace(/&at=[^&]*/, "")}&at=${at}`;
    while (!came(/\/rovers\?/) || !came(/\/maps\//)) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    const shown = performance.now() - began;
    while (!came(/series\/mobility/)) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return [shown, performance.now() - began];
  }, at);
}

async function benchSeek(browser: Browser, station: Station) {
  const lengths = [HOUR, 10 * HOUR];
  const pages = [];
  for (const seconds of lengths) {
    await fill(station, `seek${seconds}`, 0, seconds, circling);
    pages.push(await open(browser, station, `session=seek${seconds}`));
  }
  const jitter = noise(12345);
  const withChart = [[], []];
  const [short, long] = await inTurns(pages, SEEK_ROUNDS, async (page, index) => {
    const [shown, whole] = await timeSeek(
      page,
      Math.round(lengths[index] * (0.5 + jitter(0.5)) * 10) / 10,
    );
    withChart[index].push(whole);
    return shown;
  });
  const [shortWhole, longWhole] = withChart.map(median);
  printRow("session", "1 h", "10 h", "ratio");
  printRow("seek, ms", short, long, long / short, "bound 2");
  printRow("with the chart, ms", shortWhole, longWhole, longWhole / shortWhole);
  for (const page of pages) await page.close();
}

async function benchHeap(browser: Browser, station: Station) {
  await station.push("day", "r", gettingStuck(-20));
  const page = await open(browser, station, "session=day");
  const tools = await page.context().newCDPSession(page);
  const megabytes = [];
  for (let hour = 1; hour <= 24; hour++) {
    await feed(page, { from: (hour - 1) * HOUR, seconds: HOUR, alertEvery: 60 });
    await fill(station, "day", (hour - 1) * HOUR, hour * HOUR, circling);
    if (hour % 4) continue;
    // A day is fed in seconds, so the page is let finish the fetches that it has begun.
    await page.waitForTimeout(3000);
    await tools.send("HeapProfiler.collectGarbage");
    megabytes.push((await tools.send("Runtime.getHeapUsage")).usedSize / 1e6);
  }
  printRow("after", ...megabytes.map((_, i) => `${4 * (i + 1)} h`));
  printRow("heap, MB", ...megabytes);
}

export async function benchConsole() {
  console.log("The console in Chromium");
  const station = await Station.start();
  const browser = await launchChromium();
  try {
    await benchSize(station);
    for (const bench of [benchPlot, benchSeek, benchHeap]) await bench(browser, station);
  } finally {
    await browser.close();
    await station.close();
  }
}
