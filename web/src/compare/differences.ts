import { settingsOf } from "../api/descriptions";
import type { Pose, Rover, Session } from "../api/types";
import { isObject, joined } from "../setup/draft";
import { capitalised, count, degrees, fixed, place } from "../ui/format";
import type { Outcome } from "./outcome";

export interface Difference {
  subject: string;
  left: string;
  right: string;
  /** How far apart the two are, where that can be measured. */
  gap?: string;
}

const ABSENT = "–";

const differs = ({ left, right }: Difference) => left !== right;
const allKeys = (...maps: Map<string, unknown>[]) => [
  ...new Set(maps.flatMap((map) => [...map.keys()])),
];

function leaves(value: unknown, path = ""): [string, string][] {
  if (isObject(value))
    return Object.entries(value).flatMap(([key, member]) => leaves(member, joined(path, key)));
  if (value == null) return [];
  return [[path, typeof value === "string" ? value : JSON.stringify(value)]];
}

export interface Described {
  session: Session;
  rovers: Rover[];
}

function settingsByPath({ session, rovers }: Described, others: Rover[]) {
  const shared = (name: string) => others.some((other) => other.name === name);
  const ofRovers = rovers.flatMap((rover): [string, string][] =>
    shared(rover.name)
      ? leaves(settingsOf(rover)).map(([path, text]) => [`${rover.name}: ${path}`, text])
      : [[`Rover ${rover.name}`, "present"]],
  );
  return new Map([...leaves({ ...settingsOf(session), title: null }), ...ofRovers]);
}

/** By the names and in the units of the API. Titles are left out, since they head the columns. */
export function settingsThatDiffer(one: Described, other: Described) {
  const [left, right] = [settingsByPath(one, other.rovers), settingsByPath(other, one.rovers)];
  return allKeys(left, right)
    .map((subject) => ({
      subject,
      left: left.get(subject) ?? ABSENT,
      right: right.get(subject) ?? ABSENT,
    }))
    .filter(differs);
}

const signed = (text: string) => (text.startsWith("−") ? text : `+${text}`);
const poseText = (pose?: Pose | null) => (pose ? `${place(pose)}, ${degrees(pose.theta)}` : ABSENT);

function alertCounts(left: Outcome, right: Outcome): Difference[] {
  return allKeys(left.alerts, right.alerts).map((key) => {
    const [before, after] = [left.alerts.get(key) ?? 0, right.alerts.get(key) ?? 0];
    const gap = signed(fixed(after - before, 0));
    return { subject: capitalised(key), left: count(before), right: count(after), gap };
  });
}

function finalPoses(one: Outcome, other: Outcome): Difference[] {
  const posesOf = ({ rovers }: Outcome) =>
    new Map(rovers.map(({ name, state }) => [name, state.pose]));
  const [left, right] = [posesOf(one), posesOf(other)];
  return allKeys(left, right).map((name) => {
    const [a, b] = [left.get(name), right.get(name)];
    const gap = a && b ? `${fixed(Math.hypot(a.x - b.x, a.y - b.y), 2)} m apart` : undefined;
    return { subject: `Final pose of ${name}`, left: poseText(a), right: poseText(b), gap };
  });
}

/** Those that differ in the digits that are shown. */
export function resultsThatDiffer(left: Outcome, right: Outcome) {
  const area = (squareMetres: number) => `${fixed(squareMetres, 2)} m²`;
  const mapped = {
    subject: "Mapped area",
    left: area(left.mapped),
    right: area(right.mapped),
    gap: signed(area(right.mapped - left.mapped)),
  };
  return [...alertCounts(left, right), ...finalPoses(left, right), mapped].filter(differs);
}
