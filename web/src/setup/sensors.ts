import { keysOf, memberAt } from "./draft";

/** With what the station takes for a beam's width and reach, if they are not given. */
export const SENSOR_KINDS = {
  scanner: { label: "Scanner", beam: 2 * Math.PI, max: 30 },
  sonar: { label: "Sonar", beam: 0.44, max: 5 },
  infrared: { label: "Infrared", beam: 0.1, max: 2 },
  landmarks: { label: "Landmarks", beam: 2 * Math.PI, max: 30 },
};

export const usualFor = (kind: unknown) =>
  Object.entries(SENSOR_KINDS).find(([name]) => name === kind)?.[1] ?? SENSOR_KINDS.scanner;

export const numberOr = (value: unknown, usual: number) =>
  typeof value === "number" ? value : usual;

/** A draft's sensors, with the usual values for whatever is missing or half typed. */
export function sensorsOf(described: unknown) {
  return keysOf(described).map((name) => {
    const usual = usualFor(memberAt(described, `${name}.kind`));
    const read = (member: string, otherwise = 0) =>
      numberOr(memberAt(described, `${name}.${member}`), otherwise);
    const max = Math.max(read("max", usual.max), 0);
    return {
      name,
      x: read("x"),
      y: read("y"),
      theta: read("theta"),
      beam: Math.min(Math.max(read("beam", usual.beam), 0), 2 * Math.PI),
      min: Math.min(Math.max(read("min"), 0), max),
      max,
    };
  });
}

export type Sensor = ReturnType<typeof sensorsOf>[number];
