import { CONDITIONS } from "../../state/condition";
import type { Palette } from "../../ui/theme";
import type { Layer, Marker } from "../scene";
import { type Point, toScreen, type Viewport } from "../viewport";
import { markerReach } from "./rovers";

const HEIGHT = 20;
const PADDING = 7;
const GAP = 4;

type Box = Point & { width: number };

const overlap = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < HEIGHT;

function boxAround(marker: Marker, view: Viewport): Box {
  const { x, y } = toScreen(view, marker.pose);
  const reach = markerReach(marker, view);
  return { x: x - reach, y: y - HEIGHT / 2, width: 2 * reach };
}

/** Beside the rover: the first place that is on the screen and clear of rovers and labels. */
function placeLabel(marker: Marker, width: number, view: Viewport, taken: Box[]): Box {
  const { x, y } = toScreen(view, marker.pose);
  const reach = markerReach(marker, view) + GAP;
  const right = { x: x + reach, y: y - HEIGHT / 2, width };
  const others = [
    { x: x - reach - width, y: right.y, width },
    { x: x - width / 2, y: y - reach - HEIGHT, width },
    { x: x - width / 2, y: y + reach, width },
  ];
  const fits = (box: Box) =>
    box.x >= 0 && box.x + width <= view.width && !taken.some((other) => overlap(box, other));
  // On the right it would hide the arrow and the path of a rover that is steering east.
  const eastward = Math.cos(marker.course?.heading ?? Math.PI) > 0.5;
  return (eastward ? [...others, right] : [right, ...others]).find(fits) ?? right;
}

function lookOf({ name, condition, chosen }: Marker, palette: Palette) {
  const { label, tone } = CONDITIONS[condition];
  if (tone === "danger" || tone === "warning")
    return { text: `${name} · ${label}`, ground: palette[tone], ink: palette.surface };
  if (chosen) return { text: name, ground: palette.text, ink: palette.surface };
  return { text: name, ground: palette.surface, ink: palette.text };
}

export const drawLabels: Layer = (context, view, { markers, palette }) => {
  const taken = markers.map((marker) => boxAround(marker, view));
  context.font = `600 12px ${palette.font}`;
  context.textBaseline = "middle";
  context.strokeStyle = palette.line;
  for (const marker of markers) {
    const { text, ground, ink } = lookOf(marker, palette);
    const box = placeLabel(marker, context.measureText(text).width + 2 * PADDING, view, taken);
    taken.push(box);
    context.beginPath();
    context.roundRect(box.x, box.y, box.width, HEIGHT, 4);
    context.stroke();
    context.fillStyle = ground;
    context.fill();
    context.fillStyle = ink;
    context.fillText(text, box.x + PADDING, box.y + HEIGHT / 2 + 0.5);
  }
};
