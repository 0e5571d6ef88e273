import type { Rover, RoverState } from "../api/types";
import { chooseRover } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { holdTitle, outcomeOf, sequelOf, taskTitle } from "../state/task";
import { ConditionBadge, RoverSwatch } from "../ui/Badge";
import { Panel } from "../ui/Panel";
import { type Flag, Flags, flagsOf, useFreshness } from "./freshness";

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
  const freshnessOf = useFreshness(session);

  const row = (rover: Rover, index: number) => {
    const { name } = rover;
    const { condition, age, stale } = freshnessOf(rover);
    return (
      <li key={name}>
        <button type="button" aria-pressed={name === chosen} onClick={() => chooseRover(name)}>
          <RoverSwatch index={index} />
          <strong title={name}>{name}</strong>
          <ConditionBadge condition={condition} />
          <span class={stale ? "age stale" : "age"}>{age}</span>
          <Flags flags={[...taskFlags(rover), ...flagsOf(rover, condition)]} />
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
