import type { Belief } from "../api/routes";
import type { Rover } from "../api/types";
import type { LiveSession } from "../state/live-session";
import { Progress } from "./Progress";
import { TrackingHistory } from "./TrackingHistory";

export function TrackingPanel(props: {
  session: LiveSession;
  rover: Rover;
  belief: Belief | null;
}) {
  const { session, rover, belief } = props;
  const { tracking } = rover.state;
  if (!tracking) return null;
  return (
    <div class="rover tracking">
      <Progress {...{ tracking, belief }} />
      <TrackingHistory {...{ session, rover }} />
    </div>
  );
}
