// The words for an alert, so that the banner and the list always agree.
import type { Alert, Severity } from "../api/types";
import { duration } from "../ui/format";
import type { IconName } from "../ui/Icon";

interface Look {
  label: string;
  tone: "danger" | "warning";
  icon: IconName;
}

export const SEVERITY_LOOKS: Record<Severity, Look> = {
  watch: { label: "Watch", tone: "warning", icon: "eye" },
  warning: { label: "Warning", tone: "warning", icon: "warning" },
  distress: { label: "Distress", tone: "danger", icon: "flag" },
  critical: { label: "Critical", tone: "danger", icon: "stop" },
  severe: { label: "Severe", tone: "danger", icon: "stop" },
};

const MEANINGS: Record<string, string | undefined> = {
  entrapment: "Wheels turning, rover not moving",
  slip: "Wheel and measured speeds at odds",
  silent: "Telemetry overdue",
  lost: "Unable to find itself on its route",
  network: "Network node above its threshold",
};

export const meaningOf = ({ kind }: Alert) => MEANINGS[kind] ?? "Open";

/** What became of the condition, whatever operators have done about it. */
export function outcomeOf({ withdrawn, t, cleared_t }: Alert) {
  if (withdrawn) return "Withdrawn on recomputing";
  if (cleared_t === null) return "Open";
  return cleared_t - t < 1 ? "Ended" : `Ended after ${duration(cleared_t - t)}`;
}
