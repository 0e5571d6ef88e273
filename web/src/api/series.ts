import { request } from "./http";
import { pathAt } from "./moments";

export type Timed<Row> = Row & { t: number };

export interface SeriesQuery {
  /** The station thins the series to about this many rows. */
  points: number;
  from?: number;
  /** The moment that it ends at; null is the present. */
  at: number | null;
}

export async function rowsOf<Row>(ndjson: Response) {
  const lines = (await ndjson.text()).split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line) as Row);
}

export async function fetchSeries<Row>(path: string, query: SeriesQuery, signal: AbortSignal) {
  const from = query.from === undefined ? "" : `&from=${query.from.toFixed(6)}`;
  const whole = `${path}.ndjson?points=${query.points}${from}`;
  const response = await request(pathAt(whole, query.at), { signal });
  return rowsOf<Timed<Row>>(response);
}
