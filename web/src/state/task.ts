// The words for a task, so that the fleet and the task bar always agree.
import type { Task } from "../api/types";
import { place } from "../ui/format";

const OUTCOMES = {
  running: { label: "Running", tone: "good", icon: "play" },
  done: { label: "Done", tone: "good", icon: "check" },
  failed: { label: "Failed", tone: "warning", icon: "warning" },
} as const;

export const outcomeOf = (task: Task) => OUTCOMES[task.status];

export const isUnderWay = (task: Task) => task.kind !== "idle" && task.status === "running";

export function taskTitle(task: Task) {
  if (task.kind === "idle") return "Idle";
  if (task.kind === "goto") return `Go to ${place(task)}`;
  return task.entropy === "random" ? "Explore, randomised" : "Explore";
}
