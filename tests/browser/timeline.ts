// The time bar and the plot, as a test reaches them.
import { adminToken, eventually } from "../support/station";
import { shows, type Visit } from "./browser";

export const NOON = Date.UTC(2026, 4, 6, 12) / 1000;

export const sliderOf = (visit: Visit) => visit.page.getByRole("slider", { name: "Moment shown" });
export const plotOf = (visit: Visit) => visit.region("Plot");
export const graphOf = (visit: Visit) => plotOf(visit).getByRole("application");

/** Records that hold one value, from pairs of a time and that value. */
export const volts = (samples) => samples.map(([t, volts]) => ({ t, values: { volts } }));

/** Opens the session "yard" by an address that says more. */
export async function openAt(visit: Visit, members: string) {
  await visit.page.goto(`${visit.station.url}/#signin=${adminToken}&session=yard&${members}`);
  await sliderOf(visit).waitFor();
}

export async function pointAt(visit: Visit, share: number) {
  const { x, y, width, height } = await sliderOf(visit).boundingBox();
  await visit.page.mouse.move(x + share * width, y + height / 2);
}

export const momentShown = async (visit: Visit) =>
  Number(await sliderOf(visit).getAttribute("aria-valuenow"));

/** Steps through a plot of `count` samples with the keyboard, and gives each reading. */
export async function readings(visit: Visit, count: number) {
  await shows(plotOf(visit), new RegExp(`\\b${count} samples`));
  const reading = plotOf(visit).locator(".plot-reading");
  const found: string[] = [];
  for (let index = 0; index < count; index++) {
    await graphOf(visit).press(index ? "ArrowRight" : "Home");
    found.push(await reading.innerText());
  }
  return found;
}

/** The rows of the CSV file behind a link, by column. */
export async function csvBehind(visit: Visit, label: string) {
  const link = visit.page.getByRole("link", { name: label, exact: true });
  const href = await eventually(() => link.getAttribute("href"));
  const text = await visit.page.evaluate(async (href) => (await fetch(href)).text(), href);
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}
