import type { Tracks } from "../api/fields";
import type { Hazard } from "../api/rescues";
import type { Timed } from "../api/series";
import type { Reading } from "../api/sonar";
import type { Area, Pose } from "../api/types";
import type { Condition } from "../state/condition";
import type { Drawing, Sheet } from "../state/use-layers";
import type { Palette } from "../ui/theme";
import type { Raster } from "./raster";
import { boundsOf, type Point, type Viewport } from "./viewport";

/** Where a running task is taking a rover. */
export interface Course {
  goal?: Point;
  path: Point[];
  heading?: number;
}

/** A way to a stuck rover: its rescuer's, or a candidate's. */
export interface Approach {
  path: Point[];
  colour: string;
  underWay: boolean;
}

export interface Marker {
  name: string;
  pose: Pose;
  radius: number;
  colour: string;
  condition: Condition;
  chosen: boolean;
  trail: Timed<Point>[];
  course: Course | null;
}

export interface ShownSheet extends Sheet {
  raster: Raster;
  opacity: number;
  /** The shares of the width between which it is drawn: less than all on one side of a wipe. */
  from: number;
  to: number;
}

/** Everything that is on the map at one moment. Layers draw from this alone. */
export interface Scene {
  palette: Palette;
  /** From the bottom up. */
  sheets: ShownSheet[];
  opacities: Record<Drawing, number>;
  area: Area | null;
  hazards: Hazard[];
  approaches: Approach[];
  readings: Reading[];
  /** The reading that is drawn in full. */
  cone: Reading | null;
  tintOf: (dropout: number | null) => string;
  /** In drawing order. */
  markers: Marker[];
  /** Of the chosen rover, whose trail is then drawn with them as its filtered track. */
  tracks: Tracks | null;
  /** The part of the chosen rover's trail that is to be taught. */
  lesson: Point[];
  ruler: Point[];
}

/** Enough of a scene to draw its rovers. */
export type Fleet = Pick<Scene, "palette" | "markers">;

/** Draws in CSS pixels. The context's settings are restored afterwards. */
export type Layer<Drawn = Scene> = (
  context: CanvasRenderingContext2D,
  view: Viewport,
  scene: Drawn,
) => void;

/** In order round the edge. */
export const cornersOf = ({ x_min, y_min, x_max, y_max }: Area): Point[] => [
  { x: x_min, y: y_min },
  { x: x_max, y: y_min },
  { x: x_max, y: y_max },
  { x: x_min, y: y_max },
];

export function sceneBounds({ sheets, area, markers, tracks, approaches }: Scene) {
  const trails = markers.flatMap(({ pose, trail }) => [[pose], trail]);
  const goals = markers.flatMap(({ course }) => course?.goal ?? []);
  // A field's map reaches far beyond its samples, and would dwarf the tracks.
  const cells = sheets.map(({ field, raster }) => (field ? [] : raster.knownCorners));
  const others = tracks ? [tracks.odometry, tracks.smoothed] : [];
  const ways = approaches.flatMap(({ path, underWay }) => (underWay ? path : []));
  return boundsOf([...cells, area ? cornersOf(area) : [], goals, ways, ...trails, ...others]);
}
