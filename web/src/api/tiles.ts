// A map layer as tiles, of which only those that have changed are fetched.
import { requestJson, sessionPath } from "./http";

/** As many as the station takes hashes of, and twice those of its largest square map. */
const TILE_LIMIT = 8192;

/** The cells of a tile, which others that are alike share. */
export interface Cells {
  hash: string;
  /** Row by row from the lowest y; NaN where nothing is known. */
  values: Float32Array;
  least: number;
  greatest: number;
  /** The columns and rows that hold the known cells. The far ends are exclusive. */
  known: { left: number; right: number; bottom: number; top: number };
}

/** Its place is in tiles, eastwards and northwards. */
export interface Tile {
  x: number;
  y: number;
  cells: Cells;
}

/** Where a session's origin is. */
export interface Place {
  body: "Earth" | "Moon" | "Mars";
  lat: number;
  lon: number;
}

interface Head {
  /** The outer lower-left corner of tile 0, 0. */
  origin: [number, number];
  resolution: number;
  /** Cells along a tile's edge. */
  side: number;
  /** A cell's value before any reading. */
  prior: number | null;
  readings_left_off: number;
  place?: Place;
}

export type TiledMap = Head & { tiles: ReadonlyMap<string, Tile> };

type Reply = Head & { tiles: { x: number; y: number; hash: string; data?: string }[] };

export const tileKey = (x: number, y: number) => `${x},${y}`;

export const tilesPath = (session: string, layer: string) =>
  `${sessionPath(session)}/maps/${layer}/tiles`;

async function inflate(data: string) {
  const packed = new Response(Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0)));
  const bytes = new Response(packed.body?.pipeThrough(new DecompressionStream("deflate")));
  return new Float32Array(await bytes.arrayBuffer());
}

function cellsOf(hash: string, values: Float32Array, side: number): Cells {
  const known = { left: side, right: 0, bottom: side, top: 0 };
  let [least, greatest] = [Infinity, -Infinity];
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    known.left = Math.min(known.left, cell % side);
    known.right = Math.max(known.right, (cell % side) + 1);
    known.top = Math.floor(cell / side) + 1;
    known.bottom = Math.min(known.bottom, known.top - 1);
  });
  return { hash, values, least, greatest, known };
}

/** Takes from `before` whatever has not changed, and keeps nothing else of it. */
export async function fetchTiles(
  path: string,
  before: TiledMap | null,
  signal: AbortSignal,
): Promise<TiledMap> {
  const held = new Map([...(before?.tiles.values() ?? [])].map(({ cells }) => [cells.hash, cells]));
  const body = { have: [...held.keys()] };
  const reply = await requestJson<Reply>(path, { method: "POST", body, signal });
  if (reply.tiles.length > TILE_LIMIT) throw new Error("it is too large to show; export it");
  const tiles = new Map<string, Tile>();
  for (const { x, y, hash, data = "" } of reply.tiles) {
    const cells = held.get(hash) ?? cellsOf(hash, await inflate(data), reply.side);
    held.set(hash, cells);
    tiles.set(tileKey(x, y), { x, y, cells });
  }
  return { ...reply, tiles };
}

/** Of the cell that holds a point; NaN if that is not known. */
export function valueAt(map: TiledMap, point: { x: number; y: number }) {
  const { origin, resolution, side, tiles } = map;
  const column = Math.floor((point.x - origin[0]) / resolution);
  const row = Math.floor((point.y - origin[1]) / resolution);
  const [x, y] = [Math.floor(column / side), Math.floor(row / side)];
  return tiles.get(tileKey(x, y))?.cells.values[(row - y * side) * side + column - x * side] ?? NaN;
}
