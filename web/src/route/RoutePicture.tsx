import { fetchRoute, type Route, type RouteEntry } from "../api/routes";
import { boundsOf, type Point, pointOf } from "../map/viewport";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { extentOf } from "./scene";

const at = ({ x, y }: Point) => `${x} ${-y}`;

/** Lines of no length, which their round caps make dots of. */
const dots = (places: Point[]) => places.map((place) => `M${at(place)}h0`).join("");

function Drawing({ route }: { route: Route }) {
  const bounds = boundsOf([extentOf(route)]);
  if (!bounds) return null;
  const { left, right, bottom, top } = bounds;
  return (
    <svg
      viewBox={`${left} ${-top} ${right - left || 1} ${top - bottom || 1}`}
      role="img"
      aria-label={`The route ${route.name} among its landmarks, with a dot at its start`}
    >
      <path class="landmarks" d={dots(route.landmarks.map(pointOf))} />
      <path d={`M${route.keyframes.map(at).join(" ")}`} />
      <path class="start" d={dots(route.keyframes.slice(0, 1))} />
    </svg>
  );
}

export function RoutePicture({ name, taught_at }: Pick<RouteEntry, "name" | "taught_at">) {
  const { value, failure } = useFetched((signal) => fetchRoute(name, signal), [name, taught_at]);
  return (
    <div class="route-picture">
      {value ? <Drawing route={value} /> : <Failure detail={failure} />}
    </div>
  );
}
