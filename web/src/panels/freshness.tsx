// How far a rover's data can be trusted, so that the fleet and the inspector always agree.
import type { Rover } from "../api/types";
import { useStationTime } from "../state/clock";
import { BACKLOG, type Condition, conditionOf, type Tone } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { age, counted, duration } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";

export interface Flag {
  tone: Tone;
  icon: IconName;
  text: string;
}

/** Whatever makes the rover's estimates less than they seem. */
export function flagsOf({ state, summary }: Rover, condition: Condition) {
  const flags: Flag[] = [];
  const add = (tone: Tone, icon: IconName, text: string) => flags.push({ tone, icon, text });
  const unplaced = state.mapping.scans_unplaced;
  const undescribed = summary.undescribed_sensors.join(", ");
  if (state.failure) add("danger", "stop", `Estimates have stopped: ${state.failure}`);
  if (condition === "silent" && state.mobility.status !== "unknown")
    add("quiet", "wait", `Was ${state.mobility.status} when last heard`);
  if (state.pending > BACKLOG)
    add("quiet", "wait", `Recomputing: ${counted(state.pending, "record")} behind`);
  if (state.mobility.fault) add("warning", "warning", "Measured velocity is frozen");
  if (undescribed) add("warning", "warning", `Sensors unused until described: ${undescribed}`);
  if (unplaced > 0)
    add("warning", "warning", `${counted(unplaced, "scan")} taken before the pose was known`);
  return flags;
}

export function Flags({ flags }: { flags: Flag[] }) {
  return (
    <>
      {flags.map(({ tone, icon, text }) => (
        <span key={text} class={`flag ${tone}`}>
          <Icon name={icon} />
          {text}
        </span>
      ))}
    </>
  );
}

/** In the past, an age is counted back from the moment on show, on the rover's clock. */
function ageAt(t: number | null, at: number) {
  if (t === null) return "not yet";
  return at - t < 3 ? "just then" : `${duration(at - t)} before`;
}

export function useFreshness(session: LiveSession) {
  const linked = useStore(session.link) === "live";
  const at = useStore(session.at);
  const now = useStationTime();
  return (rover: Rover) => {
    const { t, heard_at } = rover.state;
    const condition = conditionOf(rover, now, linked);
    const stale = at === null && (condition === "silent" || condition === "unknown");
    return { condition, stale, age: at === null ? age(heard_at, now) : ageAt(t, at) };
  };
}
