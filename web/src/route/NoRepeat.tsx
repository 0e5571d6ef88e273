import { seesLandmarks } from "../api/routes";
import type { Rover } from "../api/types";
import { linkTo } from "../state/address";

export function NoRepeat({ rover }: { rover: Rover }) {
  return (
    <section class="network" aria-label="Route">
      <div class="empty">
        <p>
          <strong>{rover.name} is not repeating a route</strong>
        </p>
        {seesLandmarks(rover) ? (
          <p>
            An operator can teach one from a drive on the map, and have any of the{" "}
            <a href={linkTo({ page: "routes" })}>stored routes</a> repeated.
          </p>
        ) : (
          <p>
            To teach or repeat one, it needs a sensor of the kind <code>landmarks</code> in its
            description.
          </p>
        )}
      </div>
    </section>
  );
}
