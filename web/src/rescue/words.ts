// The words for a rescue, so that its card and the banner always agree.
import type { Rescue, RescueEvent, RescuePhase } from "../api/rescues";
import type { Rover } from "../api/types";
import { sentence } from "../ui/format";

export const PHASES = {
  waiting: { label: "No rescuer", tone: "danger", icon: "wait" },
  proposed: { label: "Needs approval", tone: "danger", icon: "flag" },
  approaching: { label: "Approaching", tone: "accent", icon: "play" },
  extricating: { label: "Extricating", tone: "accent", icon: "play" },
  trying: { label: "Trying to drive", tone: "accent", icon: "play" },
  rescued: { label: "Rescued", tone: "good", icon: "check" },
  freed: { label: "Freed itself", tone: "good", icon: "check" },
  cancelled: { label: "Cancelled", tone: "warning", icon: "cross" },
  withdrawn: { label: "Withdrawn", tone: "quiet", icon: "cross" },
} as const satisfies Record<RescuePhase, object>;

export const needsOperator = ({ open, phase }: Rescue) =>
  open && (phase === "waiting" || phase === "proposed");

export const isAtWork = ({ phase }: Rescue) => phase === "approaching" || phase === "extricating";

/** The station's reason as a sentence. A rover's name that opens it keeps its case. */
export function summaryOf({ reason, phase, open, rover }: Rescue, rovers: Rover[]) {
  const named = rovers.some(({ name }) => reason.startsWith(`${name} `));
  const given = reason && (named ? `${reason}.` : sentence(reason));
  return open && phase === "cancelled" ? `${given} ${rover} is still stuck.` : given;
}

export function eventTitle({ event }: RescueEvent) {
  if (event === "failed") return "Attempt failed";
  return event === "relieved" ? "Called off" : PHASES[event].label;
}
