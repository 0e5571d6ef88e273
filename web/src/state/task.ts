// The words for a task, so that the fleet and the task bar always agree.
import type { Hold, Rover, Task } from "../api/types";
import { place } from "../ui/format";

const OUTCOMES = {
  running: { label: "Running", tone: "good", icon: "play" },
  suspended: { label: "Suspended", tone: "warning", icon: "pause" },
  done: { label: "Done", tone: "good", icon: "check" },
  failed: { label: "Failed", tone: "warning", icon: "warning" },
} as const;

/** A task that is running, and gives a reason why the rover is not. */
const WAITING = { label: "Waiting", tone: "warning", icon: "wait" } as const;

export const outcomeOf = ({ status, reason }: Task) =>
  status === "running" && reason ? WAITING : OUTCOMES[status];

export const isUnderWay = (task: Task) => task.kind !== "idle" && task.status === "running";

export function taskTitle(task: Task) {
  if (task.kind === "idle") return "Idle";
  if (task.kind === "goto") return `Go to ${place(task)}`;
  if (task.kind === "repeat") return `Repeat ${task.route}`;
  if (task.kind === "rescue") return `Rescue ${task.target}, ${task.phase}`;
  if (task.kind === "survey") return `Survey ${task.field}`;
  return task.entropy === "random" ? "Explore, randomised" : "Explore";
}

/** What a rescuer goes back to. */
export function sequelOf(task: Task) {
  const own = task.kind === "rescue" ? task.suspended : undefined;
  const resumes = own && own.kind !== "idle" && own.status !== "done" && own.status !== "failed";
  return resumes ? `Then back to: ${taskTitle(own)}` : undefined;
}

export const isStopped = ({ state }: Rover) => state.hold?.reason === "stopped";

export const holdTitle = (hold: Hold) =>
  hold.reason === "stopped" ? `Held: stopped by ${hold.by}` : "Held so that it does not dig in";
