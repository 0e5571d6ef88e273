import { requestItems, requestJson, roverPath } from "./http";

export interface Sample {
  t: number;
  value: number;
}

export interface Plot {
  /** How many lie in the range. `rows` are fewer if the station reduced them. */
  samples: number;
  /** In time order, with the least and the greatest of every stretch. */
  rows: Sample[];
}

export async function fetchPlotNames(session: string, rover: string, signal: AbortSignal) {
  const items = await requestItems<{ name: string }>(`${roverPath(session, rover)}/plots`, signal);
  return items.map(({ name }) => name);
}

/** Both ends are included, and a missing one is that of the log. */
export async function fetchPlot(
  session: string,
  rover: string,
  { name, points, from, to }: { name: string; points: number; from?: number; to?: number },
  signal: AbortSignal,
): Promise<Plot> {
  const query = new URLSearchParams({ name, points: String(points) });
  if (from !== undefined) query.set("from", from.toFixed(6));
  if (to !== undefined) query.set("to", to.toFixed(6));
  const path = `${roverPath(session, rover)}/plots/values?${query.toString()}`;
  const reply = await requestJson<{ samples: number; rows: [number, number][] }>(path, { signal });
  return { samples: reply.samples, rows: reply.rows.map(([t, value]) => ({ t, value })) };
}
