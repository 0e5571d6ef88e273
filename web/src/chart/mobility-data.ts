import type uPlot from "uplot";
import type { Timed } from "../api/series";
import type { Mobility, MobilityStatus } from "../api/types";
import { CONDITIONS } from "../state/condition";
import { percentIfKnown } from "../ui/format";
import { shortestSilence } from "./silences";

const STATUSES: MobilityStatus[] = ["entrapped", "slipping", "moving", "stopped"];

export const MOBILITY_LANES = STATUSES.map((status) => ({ status, ...CONDITIONS[status] }));

function probabilityOf(mobility: Mobility | null, status: MobilityStatus) {
  return !mobility || mobility.status === "unknown" ? null : (mobility[`p_${status}`] ?? null);
}

/** The row behind a sample of the chart. The sample that marks a silence has none. */
export const rowAt = (rows: Timed<Mobility>[], t: number): Timed<Mobility> =>
  rows.findLast((row) => row.t === t) ?? { t, status: "unknown" };

/** No line is drawn where the status is unknown, or across a silence. */
export function mobilityData(rows: Timed<Mobility>[]): uPlot.AlignedData {
  const silence = shortestSilence(rows);
  const broken = rows.flatMap((row, index): Timed<Mobility>[] => {
    const before = rows[index - 1] ?? row;
    return row.t - before.t > silence
      ? [{ t: (before.t + row.t) / 2, status: "unknown" }, row]
      : [row];
  });
  const columns = STATUSES.map((status) => broken.map((row) => probabilityOf(row, status)));
  return [broken.map(({ t }) => t), ...columns];
}

/** For beside the lanes. */
export const mobilityValues = (mobility: Mobility) =>
  MOBILITY_LANES.map(({ status, label }) => ({
    label,
    text: percentIfKnown(probabilityOf(mobility, status)),
    leading: status === mobility.status,
  }));
