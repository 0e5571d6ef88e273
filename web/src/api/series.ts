import { request } from "./http";

export type Timed<Row> = Row & { t: number };

export interface SeriesQuery {
  /** The station thins the series to about this many rows. */
  points: number;
  from?: number;
}

export async function rowsOf<Row>(ndjson: Response) {
  const lines = (await ndjson.text()).split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line) as Row);
}

export async function fetchSeries<Row>(path: string, query: SeriesQuery, signal: AbortSignal) {
  const from = query.from === undefined ? "" : `&from=${query.from.toFixed(6)}`;
  const response = await request(`${path}.ndjson?points=${query.points}${from}`, { signal });
  return rowsOf<Timed<Row>>(response);
}
