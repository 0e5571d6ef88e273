import { useLayoutEffect, useState } from "preact/hooks";
import { useEscape } from "../ui/use-escape";
import { apart } from "./gestures";
import type { Point } from "./viewport";

export const lengthOf = (line: Point[]) =>
  line.reduce((sum, point, index) => sum + apart(point, line[index - 1] ?? point), 0);

/** `points` is null while the ruler is put away. */
export function useRuler(session: string) {
  const [points, setPoints] = useState<Point[] | null>(null);
  useLayoutEffect(() => setPoints(null), [session]);
  useEscape(points !== null, () => setPoints(null));
  return {
    points,
    toggle: () => setPoints(points ? null : []),
    add: (point: Point) => setPoints((before) => [...(before ?? []), point]),
  };
}
