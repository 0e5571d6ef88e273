import type { Alert, Rover } from "../api/types";

/** As many as the station's snapshot has. */
const KEPT_ALERTS = 500;

export const isOpen = (alert: Alert) => alert.cleared_t === null && !alert.withdrawn;
export const needsAttention = (alert: Alert) => isOpen(alert) && !alert.acknowledged;

const urgency = (alert: Alert) => Number(isOpen(alert)) + Number(needsAttention(alert));

/** The most urgent first, then the newest. Only the least urgent are ever dropped. */
export function ranked(alerts: Alert[]) {
  return [...alerts].sort((a, b) => urgency(b) - urgency(a) || b.id - a.id).slice(0, KEPT_ALERTS);
}

export const withAlert = (alerts: Alert[], changed: Alert) =>
  ranked([changed, ...alerts.filter(({ id }) => id !== changed.id)]);

export const ofRovers = (alerts: Alert[], rovers: Rover[]) =>
  alerts.filter((alert) => rovers.some(({ name }) => name === alert.rover));
