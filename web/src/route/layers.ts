import { apart } from "../map/gestures";
import { drawCourses } from "../map/layers/courses";
import { drawGrid } from "../map/layers/grid";
import { drawRovers } from "../map/layers/rovers";
import { drawBand } from "../map/layers/trails";
import type { Layer } from "../map/scene";
import { type Point, pointOf, toScreen, type Viewport } from "../map/viewport";
import { ROUTE_MARKS, type RouteScene } from "./scene";

const ARROW_SPACING = 120; // pixels
const PARTICLE_LENGTH = 5; // pixels
const FAINTEST_PARTICLE = 0.25;

/** Strokes the mark at each of the places, turned to its heading if it has one. */
function stamp(
  context: CanvasRenderingContext2D,
  view: Viewport,
  mark: keyof typeof ROUTE_MARKS,
  places: (Point & { theta?: number })[],
) {
  const [outline, all] = [new Path2D(ROUTE_MARKS[mark]), new Path2D()];
  for (const place of places) {
    const { x, y } = toScreen(view, place);
    const [cos, sin] = [Math.cos(place.theta ?? 0), Math.sin(place.theta ?? 0)];
    all.addPath(outline, { a: cos, b: -sin, c: sin, d: cos, e: x, f: y });
  }
  context.lineJoin = context.lineCap = "round";
  context.stroke(all);
}

/** Evenly along the line, each facing the way that it runs, which in reverse the rover does not. */
function arrowsOn(line: Point[], spacing: number) {
  let ahead = spacing / 2;
  return line.flatMap((place, index) => {
    const before = line[index - 1] ?? place;
    if ((ahead -= apart(before, place)) > 0) return [];
    ahead = spacing;
    return { ...place, theta: Math.atan2(place.y - before.y, place.x - before.x) };
  });
}

const drawRoute: Layer<RouteScene> = (context, view, { route, palette }) => {
  if (!route) return;
  drawBand(context, view, route.keyframes, palette.route);
  Object.assign(context, { strokeStyle: palette.muted, lineWidth: 1.5 });
  stamp(context, view, "onward", arrowsOn(route.keyframes, ARROW_SPACING / view.scale));
  stamp(context, view, "start", route.keyframes.slice(0, 1));
  stamp(context, view, "end", route.keyframes.slice(-1));
  context.lineWidth = 2;
  stamp(context, view, "landmark", route.landmarks.map(pointOf));
};

const drawSightings: Layer<RouteScene> = (context, view, { belief, palette }) => {
  if (!belief) return;
  Object.assign(context, { strokeStyle: palette.text, lineWidth: 1.25 });
  stamp(context, view, "obstacle", belief.obstacles.map(pointOf));
  stamp(context, view, "expected", belief.expected.map(pointOf));
  Object.assign(context, { strokeStyle: palette.echo, lineWidth: 2 });
  stamp(
    context,
    view,
    "matched",
    belief.seen.filter(({ matched }) => matched),
  );
  context.strokeStyle = palette.dropout;
  stamp(
    context,
    view,
    "unmatched",
    belief.seen.filter(({ matched }) => !matched),
  );
};

/** Over the rover, since a sure estimate has them all within its body. */
const drawParticles: Layer<RouteScene> = (context, view, { belief, palette }) => {
  const particles = belief?.particles ?? [];
  const heaviest = particles.reduce((most, [, , , weight]) => Math.max(most, weight), 0);
  context.strokeStyle = palette.particle;
  for (const [east, north, theta, weight] of particles) {
    const { x, y } = toScreen(view, { x: east, y: north });
    context.globalAlpha = Math.max(weight / heaviest || 0, FAINTEST_PARTICLE);
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + PARTICLE_LENGTH * Math.cos(theta), y - PARTICLE_LENGTH * Math.sin(theta));
    context.stroke();
  }
};

/** From the bottom up. */
export const ROUTE_LAYERS: Layer<RouteScene>[] = [
  drawGrid,
  drawRoute,
  drawSightings,
  drawCourses,
  drawRovers,
  drawParticles,
];
