import { type Alert, type Rover, SEVERITIES } from "../api/types";

/** As many as the station's snapshot has. */
const KEPT_ALERTS = 500;

export const isOpen = (alert: Alert) => alert.cleared_t === null && alert.state !== "cleared";
export const needsAttention = (alert: Alert) => alert.state === "active";

const STATES: Alert["state"][] = ["cleared", "recovered", "shelved", "acknowledged", "active"];

const urgency = (alert: Alert) => STATES.indexOf(alert.state);
const gravity = (alert: Alert) => (isOpen(alert) ? SEVERITIES.indexOf(alert.severity) : -1);

/** The most urgent first, then the gravest, then the newest. Only the last are ever dropped. */
export function ranked(alerts: Alert[]) {
  return [...alerts]
    .sort((a, b) => urgency(b) - urgency(a) || gravity(b) - gravity(a) || b.id - a.id)
    .slice(0, KEPT_ALERTS);
}

export const withAlert = (alerts: Alert[], changed: Alert) =>
  ranked([changed, ...alerts.filter(({ id }) => id !== changed.id)]);

export const ofRovers = (alerts: Alert[], rovers: Rover[]) =>
  alerts.filter((alert) => rovers.some(({ name }) => name === alert.rover));
