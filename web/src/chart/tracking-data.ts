import type uPlot from "uplot";
import type { Timed } from "../api/series";
import type { Tracked } from "../api/types";
import { degrees, distance, fixed, percent } from "../ui/format";
import { roundedUp } from "./scales";

const DEGREE = Math.PI / 180;

const LENGTH = {
  tone: "accent",
  baseline: 0.5,
  format: (metres: number) => `${fixed(metres, 2)} m`,
  /** So that the noise of good tracking does not look like a swerve. */
  limitFor: (peak: number) => roundedUp(Math.max(peak, 0.5)),
  scaleOf: (limit: number) => `±${distance(limit)}`,
} as const;

export const TRACKING_LANES = [
  { key: "x", label: "Ahead, ξx", ...LENGTH },
  { key: "y", label: "Left, ξy", ...LENGTH },
  {
    ...LENGTH,
    key: "theta",
    label: "Turned, ξθ",
    format: (radians: number) => degrees(radians, 1),
    limitFor: (peak: number) => roundedUp(Math.max(peak / DEGREE, 5)) * DEGREE,
    scaleOf: (limit: number) => `±${degrees(limit)}`,
  },
  {
    key: "confidence",
    label: "Confidence",
    tone: "good",
    baseline: 0,
    format: percent,
    limitFor: () => 1,
    scaleOf: () => undefined,
  },
] as const;

/** Each lane is scaled to its own peak, and `scales` says how. */
export function trackingData(rows: Timed<Tracked>[]) {
  const lanes = TRACKING_LANES.map(({ key, baseline, limitFor, scaleOf }) => {
    const values = rows.map((row) => row[key]);
    const limit = limitFor(Math.max(0, ...values.map((value) => Math.abs(value ?? 0))));
    const height = (value: number) => baseline + ((1 - baseline) * value) / limit;
    return {
      scale: scaleOf(limit),
      column: values.map((value) => (value === null ? null : height(value))),
    };
  });
  const data: uPlot.AlignedData = [rows.map(({ t }) => t), ...lanes.map(({ column }) => column)];
  return { data, scales: lanes.map(({ scale }) => scale) };
}
