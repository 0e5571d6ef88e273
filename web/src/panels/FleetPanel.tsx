import type { Rover, RoverState } from "../api/types";
import { chooseRover } from "../state/address";
import { useStationTime } from "../state/clock";
import { BACKLOG, type Condition, conditionOf, type Tone } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { holdTitle, outcomeOf, sequelOf, taskTitle } from "../state/task";
import { ConditionBadge, RoverSwatch } from "../ui/Badge";
import { age, counted } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";
import { Panel } from "../ui/Panel";

interface Flag {
  tone: Tone;
  icon: IconName;
  text: string;
}

/** Whatever makes the rover's estimates less than they seem. */
function flagsOf({ state, summary }: Rover, condition: Condition) {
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

function taskFlag({ task, hold }: RoverState): Flag {
  const { label, tone, icon } = outcomeOf(task);
  if (task.status === "running" && !task.reason)
    return { tone: "quiet", icon: task.kind === "rescue" ? "buoy" : "flag", text: taskTitle(task) };
  // The hold has a line of its own, and is the reason.
  if (hold && task.status === "suspended")
    return { tone: "quiet", icon: "flag", text: `${taskTitle(task)} · ${label}` };
  const reason = task.reason ? `: ${task.reason}` : "";
  return { tone, icon, text: `${taskTitle(task)} · ${label}${reason}` };
}

function taskFlags({ state }: Rover) {
  const flags: Flag[] = [];
  const sequel = sequelOf(state.task);
  if (state.hold) flags.push({ tone: "warning", icon: "pause", text: holdTitle(state.hold) });
  if (state.task.kind !== "idle") flags.push(taskFlag(state));
  if (sequel) flags.push({ tone: "quiet", icon: "flag", text: sequel });
  return flags;
}

export function FleetPanel({ session, chosen }: { session: LiveSession; chosen?: string }) {
  const rovers = useStore(session.rovers);
  const linked = useStore(session.link) === "live";
  const now = useStationTime();

  const row = (rover: Rover, index: number) => {
    const { name, state } = rover;
    const condition = conditionOf(rover, now, linked);
    return (
      <li key={name}>
        <button type="button" aria-pressed={name === chosen} onClick={() => chooseRover(name)}>
          <RoverSwatch index={index} />
          <strong title={name}>{name}</strong>
          <ConditionBadge condition={condition} />
          <span class="age">{age(state.heard_at, now)}</span>
          {[...taskFlags(rover), ...flagsOf(rover, condition)].map(({ tone, icon, text }) => (
            <span key={text} class={`flag ${tone}`}>
              <Icon name={icon} />
              {text}
            </span>
          ))}
        </button>
      </li>
    );
  };

  return (
    <Panel
      title="Fleet"
      kind="fleet"
      aside={rovers.length > 0 && <span class="muted">Last heard</span>}
    >
      {rovers.length > 0 ? <ul>{rovers.map(row)}</ul> : <p class="empty">No rovers yet.</p>}
    </Panel>
  );
}
