// Where each rover is going: its planned path, its goal, and the heading that its network chose.
import type { Fleet, Layer, Marker } from "../scene";
import { type Point, toScreen, type Viewport } from "../viewport";
import { markerReach } from "./rovers";

const GOAL = "M0 -9 L9 0 L0 9 L-9 0 Z";
const ARROW = "M-4 0 H10 M5 -4.5 L10 0 L5 4.5";

function drawPath(context: CanvasRenderingContext2D, points: Point[]) {
  context.beginPath();
  // From the goal backwards, so that the dashes stand still as the rover advances.
  for (const { x, y } of [...points].reverse()) context.lineTo(x, y);
  context.setLineDash([6, 6]);
  context.stroke();
  context.setLineDash([]);
}

function drawGoal(context: CanvasRenderingContext2D, at: Point, ground: string) {
  context.save();
  context.translate(at.x, at.y);
  context.fillStyle = ground;
  context.fill(new Path2D(GOAL));
  context.stroke(new Path2D(GOAL));
  context.scale(0.35, 0.35);
  context.fillStyle = context.strokeStyle;
  context.fill(new Path2D(GOAL));
  context.restore();
}

function drawHeading(
  context: CanvasRenderingContext2D,
  view: Viewport,
  marker: Marker,
  heading: number,
) {
  const { x, y } = toScreen(view, marker.pose);
  context.save();
  context.translate(x, y);
  context.rotate(-heading);
  context.translate(markerReach(marker, view), 0);
  context.stroke(new Path2D(ARROW));
  context.restore();
}

export const drawCourses: Layer<Fleet> = (context, view, { markers, palette }) => {
  context.lineJoin = context.lineCap = "round";
  for (const marker of markers) {
    if (!marker.course) continue;
    const { path, goal, heading } = marker.course;
    context.strokeStyle = marker.colour;
    context.lineWidth = marker.chosen ? 2.5 : 2;
    drawPath(
      context,
      path.map((point) => toScreen(view, point)),
    );
    if (goal) drawGoal(context, toScreen(view, goal), palette.surface);
    context.strokeStyle = palette.text;
    context.lineWidth = 1.75;
    if (heading !== undefined) drawHeading(context, view, marker, heading);
  }
};
