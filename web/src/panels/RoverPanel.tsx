import { useState } from "preact/hooks";
import type { Rover } from "../api/types";
import { CalibrationPanel } from "../calibration/CalibrationPanel";
import { useStationTime } from "../state/clock";
import { conditionOf } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { ConditionBadge, RoverSwatch } from "../ui/Badge";
import { age, count, degrees, fixed } from "../ui/format";
import { MobilityHistory } from "./MobilityHistory";

function factsOf({ state: { pose, heard_at }, summary }: Rover, now: number) {
  return Object.entries({
    "East, x": pose && `${fixed(pose.x, 2)} m`,
    "North, y": pose && `${fixed(pose.y, 2)} m`,
    "Heading, θ": pose && degrees(pose.theta, 1),
    "Uncertainty, σ": pose && `${fixed(pose.sigma, 3)} m`,
    Records: count(summary.records),
    "Last heard": age(heard_at, now),
  });
}

interface Props {
  session: LiveSession;
  rover: Rover;
  operating: boolean;
}

export function RoverPanel({ session, rover, operating }: Props) {
  const [calibrating, setCalibrating] = useState(false);
  const now = useStationTime();
  const linked = useStore(session.link) === "live";
  const close = () => setCalibrating(false);
  if (calibrating)
    return (
      <CalibrationPanel
        key={`${session.name}/${rover.name}`}
        {...{ session, rover, operating, close }}
      />
    );
  return (
    <section class="rover" aria-label={`Rover ${rover.name}`}>
      <div class="rover-facts">
        <header>
          <RoverSwatch index={session.rovers.value.indexOf(rover)} />
          <h2 title={rover.name}>{rover.name}</h2>
          <ConditionBadge condition={conditionOf(rover, now, linked)} />
        </header>
        <dl>
          {factsOf(rover, now).map(([term, value]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{value ?? "–"}</dd>
            </div>
          ))}
        </dl>
      </div>
      <MobilityHistory session={session} rover={rover} calibrate={() => setCalibrating(true)} />
    </section>
  );
}
