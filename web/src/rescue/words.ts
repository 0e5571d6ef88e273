// The words for a rescue, so that its card, the banner and the rescuer's task always agree.
import type { Rescue, RescueEvent, RescuePhase } from "../api/rescues";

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

export function summaryOf({ phase, rover, rescuer, open }: Rescue) {
  const helper = rescuer ?? "The rescuer";
  return {
    waiting: `${rover} is held, and nobody can go to it.`,
    proposed: `${rover} is held until an operator approves a rescuer.`,
    approaching: `${helper} is on its way to ${rover}.`,
    extricating: `${helper} has been told to free ${rover}.`,
    trying: `${rover} is trying to drive out.`,
    rescued: `${helper} freed ${rover}.`,
    freed: `${rover} got out by itself.`,
    cancelled: `The rescue was cancelled${open ? `, and ${rover} is still stuck` : ""}.`,
    withdrawn: "The entrapment alert was withdrawn.",
  }[phase];
}

export function eventTitle({ event, rescuer }: RescueEvent) {
  const others = { failed: "Attempt failed", relieved: "Called off", proposed: "Proposed" };
  const title = { ...PHASES, ...others }[event];
  return (typeof title === "string" ? title : title.label) + (rescuer ? ` · ${rescuer}` : "");
}
