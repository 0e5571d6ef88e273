import { roverPath } from "../api/http";
import { fetchSeries, type Timed } from "../api/series";
import type { RoverState } from "../api/types";
import type { LiveSession, SessionEvent } from "./live-session";
import { Refresher } from "./refresher";
import { Store } from "./store";

const LEAST_REST_MS = 1000;

export interface SeriesSource<Row> {
  name: string;
  points: number;
  /** Seconds to keep, up to the rover's present. Everything, if absent. */
  span?: number;
  /** It runs on past the moment on show, for a reader who cuts it, and so is seldom fetched. */
  uncut?: boolean;
  /** The row that a live state adds, if any. */
  rowOf(state: RoverState): Row | null;
}

/** One series of one rover: the stored past, then live states. Its size is bounded. */
export class LiveSeries<Row> {
  /** In time order; null until the past has been loaded. */
  readonly rows = new Store<Timed<Row>[] | null>(null);
  readonly refresher: Refresher;
  private past: Timed<Row>[] | null = null;
  private recent: Timed<Row>[] = [];
  /** Live states do not carry on from a past that ends at an earlier moment. */
  private endsEarly = false;

  constructor(
    private readonly session: LiveSession,
    private readonly rover: string,
    private readonly source: SeriesSource<Row>,
    signal: AbortSignal,
  ) {
    this.refresher = new Refresher((attempt) => this.load(attempt), LEAST_REST_MS, signal);
    session.listen((event) => this.hear(event), signal);
    this.refresher.request();
  }

  private hear(event: SessionEvent) {
    if (event.type === "reconnected") this.refresher.restart();
    if ("moved" in event && !this.holdsMoment()) this.refresher.hurry();
    if (event.type === "rewritten" && event.rover === this.rover) this.refresher.request();
    if (event.type === "step" && event.rover === this.rover) this.append(event.state);
  }

  private holdsMoment() {
    const reached = this.session.rover(this.rover)?.state.t ?? -Infinity;
    const end = this.rows.value?.at(-1)?.t ?? -Infinity;
    return this.source.uncut && this.session.shownAt.value !== null && reached <= end;
  }

  private async load(signal: AbortSignal) {
    const { name, points, span } = this.source;
    const t = this.session.rover(this.rover)?.state.t;
    const from = span === undefined || t == null ? undefined : t - span;
    const path = `${roverPath(this.session.name, this.rover)}/series/${name}`;
    const at = this.source.uncut ? null : this.session.shownAt.value;
    this.past = await fetchSeries<Row>(path, { points, from, at }, signal);
    this.endsEarly = at !== null;
    const end = this.past.at(-1)?.t ?? -Infinity;
    // A rover that was deleted and made anew can be at an earlier time than it was.
    const present = this.session.rover(this.rover)?.state.t ?? -Infinity;
    this.recent = this.recent.filter((row) => row.t > end && row.t <= present);
    this.publish();
  }

  private append(state: RoverState) {
    const row = this.source.rowOf(state);
    const end = (this.recent.at(-1) ?? this.past?.at(-1))?.t ?? -Infinity;
    if (!row || state.t === null || state.t <= end) return;
    this.recent.push({ ...row, t: state.t });
    if (this.recent.length > this.source.points) {
      // The station thins evenly and keeps every change of status; this only holds the bound.
      this.recent = this.recent.filter((_, index) => index % 2 === 0);
      this.refresher.request();
    }
    this.publish();
  }

  private publish() {
    if (this.past) this.rows.set(this.endsEarly ? this.past : this.past.concat(this.recent));
  }
}
