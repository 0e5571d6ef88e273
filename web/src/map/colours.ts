// A colour of the theme for each step of a map's scale, and for each sonar reading.
import { channelsOf, type Palette } from "../ui/theme";

const mixed = (from: number[], to: number[], share: number) =>
  from.map((start, channel) => start + share * ((to[channel] ?? 0) - start));

/** `colourOf` takes a cell's value, from 0 to 1. */
function tabulated(colourOf: (value: number) => number[]) {
  const table = new Uint8ClampedArray(256 * 4);
  for (let step = 0; step < 256; step++) table.set(colourOf(step / 255), step * 4);
  return new Uint32Array(table.buffer);
}

/** The prior looks like the unknown, and fades from there either way. */
export function occupancyColours(palette: Palette, prior: number) {
  const unknown = channelsOf(palette.unknown);
  const [free, occupied] = [channelsOf(palette.free), channelsOf(palette.occupied)];
  return tabulated((p) =>
    p > prior
      ? mixed(unknown, occupied, Math.sqrt((p - prior) / (1 - prior)))
      : mixed(unknown, free, Math.sqrt((prior - p) / prior)),
  );
}

export function entropyColours(palette: Palette) {
  const [certain, uncertain] = [channelsOf(palette.free), channelsOf(palette.uncertain)];
  return tabulated((bits) => mixed(certain, uncertain, bits));
}

/** Through `stops` at even steps. */
export function rampColours(stops: string[]) {
  const channels = stops.map(channelsOf);
  return tabulated((value) => {
    const along = value * (stops.length - 1);
    const [from = [], to = from] = channels.slice(Math.floor(along));
    return mixed(from, to, along % 1);
  });
}

/** Gives a CSS colour for a probability of dropout, which may not be known. */
export function dropoutColours({ echo, dropout, muted }: Palette) {
  const [trusted, doubted] = [channelsOf(echo), channelsOf(dropout)];
  return (p: number | null) =>
    p === null ? muted : `rgb(${mixed(trusted, doubted, p).slice(0, 3).map(Math.round).join(" ")})`;
}
