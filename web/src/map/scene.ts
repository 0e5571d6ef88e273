import type { Pose } from "../api/types";
import type { Condition } from "../state/condition";
import type { Palette } from "../ui/theme";
import type { Raster } from "./raster";
import { boundsOf, type Point, type Viewport } from "./viewport";

export interface Marker {
  name: string;
  pose: Pose;
  radius: number;
  colour: string;
  condition: Condition;
  chosen: boolean;
  trail: Point[];
}

/** Everything that is on the map at one moment. Layers draw from this alone. */
export interface Scene {
  palette: Palette;
  occupancy: Raster | null;
  /** In drawing order. */
  markers: Marker[];
}

/** Draws in CSS pixels. The context's settings are restored afterwards. */
export type Layer = (context: CanvasRenderingContext2D, view: Viewport, scene: Scene) => void;

export function sceneBounds({ occupancy, markers }: Scene) {
  const tracks = markers.flatMap(({ pose, trail }) => [[pose], trail]);
  return boundsOf([occupancy?.knownCorners ?? [], ...tracks]);
}
