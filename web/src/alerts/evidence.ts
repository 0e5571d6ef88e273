// What the station knew when it raised an alert, in an operator's terms.
import type { Alert, Evidence, Mobility, Tracking } from "../api/types";
import { degrees, duration, fixed, moment, percent, place, speed } from "../ui/format";

function ofMobility(kind: string, mobility: Mobility) {
  const { wheel_speed, measured_speed, reference } = mobility;
  const status = kind === "slip" ? "slipping" : "entrapped";
  const probability = mobility[`p_${status}`];
  const made = reference === "fixes" ? "its fixes showed" : "the rover made";
  return [
    wheel_speed != null &&
      measured_speed != null &&
      `The wheels ran at ${speed(wheel_speed)} while ${made} ${speed(measured_speed)}.`,
    probability != null && `It was ${status} with a probability of ${percent(probability)}.`,
  ];
}

const ofTracking = ({ confidence, matched }: Tracking) => [
  `Its confidence in its place on the route fell to ${percent(confidence)}.`,
  matched !== null && `The route explained ${percent(matched)} of its sightings.`,
];

function ofNetwork(node: string, { name, evidence, marginal }: NonNullable<Evidence["network"]>) {
  const states = Object.entries(marginal).sort(([, a], [, b]) => b - a);
  const beliefs = states.map(([state, probability]) => `${state} ${percent(probability)}`);
  const observed = Object.entries(evidence).map(([node, state]) => `${node} ${state}`);
  return [
    beliefs.length > 0 && `The network ${name} put ${node} at ${beliefs.join(", ")}.`,
    observed.length > 0 && `It had observed: ${observed.join(", ")}.`,
  ];
}

function ofSilence({ heard_at, silent_after }: Evidence, now: number) {
  if (heard_at == null || silent_after === undefined) return [];
  return [`Nothing came for ${duration(silent_after)} after ${moment(heard_at, now)}.`];
}

/** Empty for an alert that has no evidence. */
export function groundsOf({ kind, subject, evidence }: Alert, now: number) {
  if (!evidence) return "";
  const { mobility, tracking, network } = evidence;
  const sentences = [
    ...(mobility ? ofMobility(kind, mobility) : []),
    ...(tracking ? ofTracking(tracking) : []),
    ...(network ? ofNetwork(subject ?? "the node", network) : []),
    ...ofSilence(evidence, now),
  ];
  return sentences.filter(Boolean).join(" ");
}

export function whereaboutsOf({ evidence }: Alert) {
  const pose = evidence?.pose;
  return pose && `At ${place(pose)} (σ ${fixed(pose.sigma, 2)} m), heading ${degrees(pose.theta)}.`;
}
