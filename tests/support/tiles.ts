// Reading a map layer's tiles.
import { inflateSync } from "node:zlib";

/** Each known cell of the tiles that came with data, as [x, y, value] at its centre. */
export function cellsOf({ origin, resolution, side, tiles }) {
  return tiles.flatMap(({ x, y, data }) => {
    if (!data) return [];
    const bytes = inflateSync(Buffer.from(data, "base64"));
    return Array.from({ length: side * side }, (_, cell) => [
      origin[0] + (x * side + (cell % side) + 0.5) * resolution,
      origin[1] + (y * side + Math.floor(cell / side) + 0.5) * resolution,
      bytes.readFloatLE(4 * cell),
    ]).filter(([, , value]) => !Number.isNaN(value));
  });
}

export const hashesOf = ({ tiles }) => tiles.map(({ hash }) => hash);
