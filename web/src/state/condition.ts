// One word for how a rover is doing, so that the map and the panels always agree.
import { momentOf } from "../api/moments";
import type { Rover } from "../api/types";

/** With more records than this waiting, the estimates on show are noticeably old. */
export const BACKLOG = 200;

export type Tone = "danger" | "warning" | "good" | "quiet";

export const CONDITIONS = {
  entrapped: { label: "Entrapped", tone: "danger", icon: "stop" },
  slipping: { label: "Slipping", tone: "warning", icon: "warning" },
  silent: { label: "Silent", tone: "warning", icon: "silent" },
  moving: { label: "Moving", tone: "good", icon: "play" },
  stopped: { label: "Stopped", tone: "quiet", icon: "pause" },
  reporting: { label: "Reporting", tone: "good", icon: "dot" },
  recorded: { label: "Recorded", tone: "quiet", icon: "log" },
  waiting: { label: "No data yet", tone: "quiet", icon: "ring" },
  unknown: { label: "Out of date", tone: "quiet", icon: "ring" },
} as const satisfies Record<string, { label: string; tone: Tone; icon: string }>;

export type Condition = keyof typeof CONDITIONS;

/** `now` is the station's time; `linked` says whether the console is hearing from the station. */
export function conditionOf(rover: Rover, now: number, linked: boolean): Condition {
  const { state, silent_after } = rover;
  const at = momentOf(rover);
  // The past is judged on the rover's own clock.
  const [heard, present] = at === null ? [state.heard_at, now] : [state.t, at];
  const { status } = state.mobility;
  const inTrouble = status === "entrapped" || status === "slipping";
  if (heard === null) return "waiting";
  if (silent_after === 0) return inTrouble ? status : "recorded";
  if (!linked && at === null) return "unknown";
  if (present - heard > silent_after) return "silent";
  return status === "unknown" ? "reporting" : status;
}
