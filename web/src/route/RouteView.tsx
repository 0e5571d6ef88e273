import { seesLandmarks } from "../api/routes";
import type { Rover, Tracking } from "../api/types";
import { linkTo } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useRepeat } from "../state/use-repeat";
import { Progress } from "./Progress";
import { RouteMap } from "./RouteMap";
import { TrackingHistory } from "./TrackingHistory";

interface Props {
  session: LiveSession;
  rover: Rover;
}

function NoRepeat({ rover }: { rover: Rover }) {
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

function Repeating({ session, rover, tracking }: Props & { tracking: Tracking }) {
  const { id } = rover.state.task;
  const repeat = useRepeat(session, rover.name, id);
  return (
    <>
      <RouteMap {...{ session, rover, repeat }} />
      <div class="rover tracking">
        <Progress tracking={tracking} belief={repeat.belief} />
        <TrackingHistory key={id} {...{ session, rover }} />
      </div>
    </>
  );
}

export function RouteView({ session, rover }: Props) {
  const { tracking } = rover.state;
  return tracking ? <Repeating {...{ session, rover, tracking }} /> : <NoRepeat rover={rover} />;
}
