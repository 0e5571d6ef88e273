// Latitude and longitude of a point in a session's flat frame.
import type { Place } from "../api/tiles";
import type { Point } from "./viewport";

const SHAPES = {
  Earth: { radius: 6378137, eccentricitySquared: 6.69437999014e-3 },
  Moon: { radius: 1737400, eccentricitySquared: 0 },
  Mars: { radius: 3396190, eccentricitySquared: 0 },
};

/** Metres from the origin, beyond which the Earth's curvature has changed too much for this. */
const REACH = 10_000;
const DEGREE = Math.PI / 180;

/** Goes along a great circle, with the surface curved each way as it is at the origin. */
export function locate({ body, lat, lon }: Place, { x, y }: Point) {
  const { radius, eccentricitySquared } = SHAPES[body];
  if (Math.hypot(x, y) > REACH) return null;
  const [sine, cosine] = [Math.sin(lat * DEGREE), Math.cos(lat * DEGREE)];
  const squash = 1 - eccentricitySquared * sine ** 2;
  const across = (x * Math.sqrt(squash)) / radius;
  const along = (y * squash ** 1.5) / (radius * (1 - eccentricitySquared));
  const [angle, bearing] = [Math.hypot(across, along), Math.atan2(along, across)];
  const [east, north] = [Math.sin(angle) * Math.cos(bearing), Math.sin(angle) * Math.sin(bearing)];
  const outward = Math.cos(angle) * cosine - north * sine;
  const polar = Math.cos(angle) * sine + north * cosine;
  return {
    lat: Math.atan2(polar, Math.hypot(outward, east)) / DEGREE,
    lon: ((lon + Math.atan2(east, outward) / DEGREE + 540) % 360) - 180,
  };
}
