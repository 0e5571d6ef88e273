// One word for how a rover is doing, so that the map and the panels always agree.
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
export function conditionOf(
  { state, silent_after }: Rover,
  now: number,
  linked: boolean,
): Condition {
  const { status } = state.mobility;
  const inTrouble = status === "entrapped" || status === "slipping";
  if (state.heard_at === null) return "waiting";
  if (silent_after === 0) return inTrouble ? status : "recorded";
  if (!linked) return "unknown";
  if (now - state.heard_at > silent_after) return "silent";
  return status === "unknown" ? "reporting" : status;
}
