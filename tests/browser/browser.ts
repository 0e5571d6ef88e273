// Drives the console in Chromium. Every test gets a station and a browser profile of its own, and
// fails if the page throws, logs an error, breaks the content policy or asks anyone else.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { adminToken, eventually, Station } from "../support/station";

const QUIET_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--disable-quic",
];

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert(found, "install chromium, or name its program in CHROMIUM");
  return found;
}

export const launchChromium = () =>
  chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });

export class Visit {
  readonly complaints: string[] = [];
  /** The one place that the page may ask, if a proxy stands before the station. */
  origin: string | undefined;
  /** Chromium logs every refused request, even one that the page expects. */
  private readonly expected = [/status of 401 .*\/login$/];

  constructor(
    readonly station: Station,
    readonly page: Page,
  ) {
    const checkHost = (request) => {
      const url = request.url().replace(/^blob:/, "");
      const { host } = new URL(this.origin ?? station.url);
      if (new URL(url).host !== host) this.complaints.push(`asked ${url}`);
    };
    page.on("request", checkHost).on("websocket", checkHost);
    page.on("pageerror", (error) => this.complaints.push(error.stack));
    // Breaches of the content policy are logged as errors too.
    page.on("console", (message) => {
      const line = `${message.text()} ${message.location().url}`;
      if (message.type() === "error" && !this.expected.some((pattern) => pattern.test(line)))
        this.complaints.push(line);
    });
  }

  /** For a test that makes requests fail on purpose. */
  allowFailedRequests() {
    this.expected.push(/^Failed to load resource/, /^WebSocket connection to/);
  }

  /** Signs in and, if a session is named, waits until it is live. */
  async open(session = "", token = adminToken) {
    await this.page.goto(`${this.station.url}/#signin=${token}&session=${session}`);
    await (session ? this.linkStatus("Connected") : this.page.getByText("Sign out")).waitFor();
  }

  async openAsViewer(session: string) {
    const { token } = await this.station.call("POST", "/tokens", { name: "guest", role: "viewer" });
    await this.open(session, token);
  }

  /** Opens a drawer from the session's menu, and gives it. */
  async manage(name: string) {
    await this.button("Manage").click();
    await this.button(name).click();
    return this.region(name);
  }

  /** Chooses a tab of the inspector, and gives its panel. */
  async inspect(name: string) {
    await this.page.getByRole("tab", { name, exact: true }).click();
    return this.page.getByRole("tabpanel");
  }

  linkStatus(label: string) {
    return this.page.getByRole("status").getByText(label, { exact: true });
  }

  region(name: string) {
    return this.page.getByRole("region", { name, exact: true });
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  get banner() {
    return this.page.getByRole("alert", { name: "Alerts that need attention" });
  }

  /** A colour of the theme, as [red, green, blue]. */
  async colour(name: string) {
    const hex = await this.page.evaluate(
      (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`),
      name,
    );
    const digits = hex.trim().slice(1);
    const full = digits.length === 3 ? digits.replace(/./g, "$&$&") : digits;
    return full.match(/../g).map((pair) => parseInt(pair, 16));
  }

  /** How many of a canvas's pixels have a colour of the theme, and the box that holds them. */
  async painted(canvas: Locator, name: string, leastAlpha = 200) {
    const wanted = { colour: await this.colour(name), leastAlpha };
    return canvas.evaluate((element: HTMLCanvasElement, { colour, leastAlpha }) => {
      const { width, height } = element;
      const { data } = element.getContext("2d").getImageData(0, 0, width, height);
      const found = { count: 0, left: width, right: 0, top: height, bottom: 0 };
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] < leastAlpha) continue;
        if (colour.some((value, channel) => Math.abs(data[at + channel] - value) > 24)) continue;
        const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
        found.count++;
        found.left = Math.min(found.left, x);
        found.right = Math.max(found.right, x);
        found.top = Math.min(found.top, y);
        found.bottom = Math.max(found.bottom, y);
      }
      return found;
    }, wanted);
  }
}

/** Waits until the element's text matches. */
export async function shows(element: Locator, pattern: RegExp) {
  let text = "";
  const matches = async () => pattern.test((text = await element.innerText()));
  await eventually(matches).catch(() => assert.match(text, pattern));
}

export function consoleTests(
  subject: string,
  tests: Record<string, (visit: Visit) => Promise<void>>,
) {
  describe(subject, () => {
    let browser: Browser;
    before(async () => {
      browser = await launchChromium();
    });
    after(() => browser?.close());

    for (const [name, run] of Object.entries(tests)) {
      it(name, async () => {
        const station = await Station.start();
        // Far from UTC, so that a local time would be caught.
        const options = { viewport: { width: 1280, height: 800 }, timezoneId: "Asia/Tokyo" };
        const context = await browser.newContext(options);
        try {
          const visit = new Visit(station, await context.newPage());
          await run(visit);
          assert.deepEqual(visit.complaints, []);
        } finally {
          await context.close();
          await station.close();
        }
      });
    }
  });
}
