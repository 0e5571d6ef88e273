import type { Rover } from "../api/types";
import { BACKLOG } from "./condition";

/** Seconds of rover time. Live states further apart than this miss too much to draw a line by. */
const LONGEST_STEP = 2;

/** Tells when a rover's live states no longer carry on from its past, which must then be fetched. */
export class HistoryWatch {
  private latest: Rover;
  /** When nothing was last pending. */
  private settled: Rover;
  private recomputing: boolean;

  constructor(rover: Rover) {
    this.latest = this.settled = rover;
    this.recomputing = rover.state.pending > BACKLOG;
  }

  /** Call with every live state, in order. */
  isBrokenBy(next: Rover) {
    const added = next.summary.records - this.settled.summary.records;
    const step = (next.state.t ?? 0) - (this.latest.state.t ?? -Infinity);
    const skipped = next.state.t !== null && step > LONGEST_STEP && added !== 1;
    this.latest = next;
    this.recomputing ||= next.state.pending > BACKLOG;
    if (next.state.pending > 0) return skipped;

    const onlyLateRecords = added > 0 && next.state.t === this.settled.state.t;
    const rewritten = this.recomputing || onlyLateRecords || added > BACKLOG;
    this.settled = next;
    this.recomputing = false;
    return skipped || rewritten;
  }
}
