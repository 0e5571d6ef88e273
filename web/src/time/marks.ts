// What is marked on the time bar, and the words for it.
import type { RoverTimeline } from "../api/moments";
import { SEVERITIES, type Severity } from "../api/types";
import { capitalised } from "../ui/format";
import type { TimeScale } from "./scale";
import { lengthOf } from "./words";

export interface Mark {
  from: number;
  to: number;
  text: string;
}

export type AlertMark = Mark & { severity: Severity };

export function marksOf(rovers: RoverTimeline[]) {
  const alerts = rovers.flatMap(({ name, alerts }) =>
    alerts.map(({ kind, severity, t }): AlertMark => {
      return {
        from: t,
        to: t,
        severity,
        text: `${capitalised(kind)} alert · ${name}, ${severity}`,
      };
    }),
  );
  const tasks = rovers.flatMap(({ name, tasks }) =>
    tasks
      .filter(({ kind }) => kind !== "idle")
      .map(({ kind, from, to, status }): Mark => {
        return { from, to: to ?? Infinity, text: `${capitalised(kind)} task · ${name}, ${status}` };
      }),
  );
  const gaps = rovers.flatMap(({ name, gaps }) =>
    gaps.map(([from, to]): Mark => ({
      from,
      to,
      text: `No data · ${name}, ${lengthOf(to - from)}`,
    })),
  );
  return { alerts: alerts.sort((a, b) => a.from - b.from), tasks, gaps };
}

export type Marks = ReturnType<typeof marksOf>;

/** The gravest alert in each of so many equal parts of the bar, since more would hide each other. */
export function gravest(alerts: AlertMark[], scale: TimeScale, parts: number) {
  const gravity = (alert?: AlertMark) => (alert ? SEVERITIES.indexOf(alert.severity) : -1);
  const shown = new Map<number, AlertMark>();
  for (const alert of alerts) {
    const part = Math.round(scale.shareOf(alert.from) * parts);
    if (gravity(alert) > gravity(shown.get(part))) shown.set(part, alert);
  }
  return [...shown.values()];
}

/** Those within `reach` of a share of the bar, the nearest first. */
export function alertsNear({ alerts }: Marks, scale: TimeScale, share: number, reach: number) {
  const distance = ({ from }: Mark) => Math.abs(scale.shareOf(from) - share);
  return alerts
    .filter((alert) => distance(alert) <= reach)
    .sort((a, b) => distance(a) - distance(b));
}

export function marksNear(marks: Marks, scale: TimeScale, share: number, reach: number) {
  const covers = ({ from, to }: Mark) => scale.shareOf(from) <= share && share <= scale.shareOf(to);
  return [
    ...alertsNear(marks, scale, share, reach),
    ...[...marks.gaps, ...marks.tasks].filter(covers),
  ];
}
