import type { Rover } from "../api/types";

/** Seconds of rover time. Live states further apart than this miss too much to draw a line by. */
const LONGEST_STEP = 2;

/** Tells when a rover's live states no longer carry on from its past, which must then be fetched. */
export class HistoryWatch {
  /** Records stored when the rover's time last moved. */
  private records: number;

  constructor(private latest: Rover) {
    this.records = latest.summary.records;
  }

  /** Call with every live state, in order. */
  isBrokenBy(next: Rover) {
    const [before, after] = [this.latest.state, next.state];
    const added = next.summary.records - this.records;
    const step = (after.t ?? -Infinity) - (before.t ?? -Infinity);
    this.latest = next;
    if (step > 0) this.records = next.summary.records;
    // A rover that reports seldom has missed nothing, however long its one step.
    return after.recomputed !== before.recomputed || (step > LONGEST_STEP && added !== 1);
  }
}
