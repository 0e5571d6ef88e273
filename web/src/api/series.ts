import { request } from "./http";

export type Timed<Row> = Row & { t: number };

export interface SeriesQuery {
  /** The station thins the series to about this many rows. */
  points: number;
  from?: number;
}

export async function fetchSeries<Row>(path: string, query: SeriesQuery, signal: AbortSignal) {
  const from = query.from === undefined ? "" : `&from=${query.from.toFixed(6)}`;
  const response = await request(`${path}.ndjson?points=${query.points}${from}`, { signal });
  const lines = (await response.text()).split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line) as Timed<Row>);
}
