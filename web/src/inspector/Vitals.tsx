import type { Rover } from "../api/types";
import { Flags, flagsOf, useFreshness } from "../panels/freshness";
import type { LiveSession } from "../state/live-session";
import { ConditionBadge, RoverSwatch } from "../ui/Badge";
import { Facts } from "../ui/Facts";
import { count, degrees, fixed } from "../ui/format";

/** Who and where the rover is, and how far that can be trusted. */
export function Vitals({ session, rover }: { session: LiveSession; rover: Rover }) {
  const { pose } = rover.state;
  const { condition, age, stale } = useFreshness(session)(rover);
  const facts = {
    "East, x": pose ? `${fixed(pose.x, 2)} m` : "–",
    "North, y": pose ? `${fixed(pose.y, 2)} m` : "–",
    "Heading, θ": pose ? degrees(pose.theta, 1) : "–",
    "Uncertainty, σ": pose ? `${fixed(pose.sigma, 3)} m` : "–",
    Records: count(rover.summary.records),
    "Last heard": age,
  };
  const warning = {
    tone: "warning",
    icon: "wait",
    text: `Out of date: last heard ${age}`,
  } as const;
  return (
    <div class="vitals">
      <header>
        <RoverSwatch index={session.rovers.value.indexOf(rover)} />
        <h2 title={rover.name}>{rover.name}</h2>
        <ConditionBadge condition={condition} />
      </header>
      <Flags flags={[...(stale ? [warning] : []), ...flagsOf(rover, condition)]} />
      <Facts facts={facts} />
    </div>
  );
}
