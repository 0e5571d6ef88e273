import { roverPath } from "./http";
import { fetchSeries, type SeriesQuery } from "./series";
import type { Rover } from "./types";

/** A row of the series `dropouts`. The place and heading are the sensor's. */
export interface Reading {
  t: number;
  sensor: string;
  x: number;
  y: number;
  theta: number;
  /** The full width. */
  beam: number;
  /** Without an echo, the furthest that the sensor hears. */
  range: number;
  echo: 0 | 1;
  /** That something nearer was in the beam, and was missed. */
  p_dropout: number | null;
  /** How often this sensor drops out in this part of the map. */
  rate: number | null;
}

/** From this probability up, a reading is marked as a dropout. */
const LIKELY_DROPOUT = 0.5;

export const isDropout = ({ p_dropout }: Reading) => (p_dropout ?? 0) >= LIKELY_DROPOUT;

/** By name, with "s2" before "s10". */
export const sonarsOf = ({ sensors }: Rover) =>
  Object.entries(sensors ?? {})
    .flatMap(([name, { kind }]) => (kind === "sonar" ? name : []))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));

export const hasSonar = ({ sensors }: Rover) =>
  Object.values(sensors ?? {}).some(({ kind }) => kind === "sonar");

export const fetchReadings = (
  session: string,
  rover: string,
  query: SeriesQuery,
  signal: AbortSignal,
) => fetchSeries<Reading>(`${roverPath(session, rover)}/series/dropouts`, query, signal);
