// The colours of styles/theme.css, for what is drawn on a canvas.
import { Store } from "../state/store";
import { remembered } from "./remembered";

const ROVER_COLOURS = 6;

function readPalette() {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string) => style.getPropertyValue(`--${name}`).trim();
  return {
    font: read("font"),
    text: read("text"),
    muted: read("muted"),
    surface: read("surface"),
    sunken: read("sunken"),
    line: read("line"),
    accent: read("accent"),
    grid: read("map-grid"),
    unknown: read("map-unknown"),
    free: read("map-free"),
    occupied: read("map-occupied"),
    uncertain: read("map-uncertain"),
    echo: read("map-echo"),
    dropout: read("map-dropout"),
    route: read("map-route"),
    particle: read("map-particle"),
    odometry: read("map-odometry"),
    field: read("map-field").split(","),
    deviation: read("map-deviation").split(","),
    danger: read("danger"),
    warning: read("warning"),
    good: read("good"),
    quiet: read("muted"),
    rovers: Array.from({ length: ROVER_COLOURS }, (_, index) => read(`rover-${index}`)),
  };
}

export type Palette = ReturnType<typeof readPalette>;

export const THEMES = ["system", "light", "dark"] as const;
export const theme = remembered("theme", THEMES);
const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function applyTheme() {
  const system = darkSystem.matches ? "dark" : "light";
  document.documentElement.dataset.theme = theme.value === "system" ? system : theme.value;
  return readPalette();
}

export const palette = new Store(applyTheme());
theme.subscribe(() => palette.set(applyTheme()));
darkSystem.addEventListener("change", () => palette.set(applyTheme()));

/** `index` is the rover's place in the fleet. */
export const roverColour = (colours: Palette, index: number) =>
  colours.rovers[index % ROVER_COLOURS] ?? colours.text;

/** Red, green, blue and alpha of any CSS colour, each from 0 to 255. */
export function channelsOf(colour: string) {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data];
}

export const translucent = (colour: string, alpha: number) =>
  `rgb(${channelsOf(colour).slice(0, 3).join(" ")} / ${alpha})`;
