import { messageOf } from "../api/http";
import { Store } from "./store";

/** After a load it rests this many times as long, so a large session cannot swamp the station. */
const REST_FACTOR = 4;
const LONGEST_REST_MS = 15_000;
const RETRY_MS = 3000;

/** Runs `load` on demand: one at a time, with a rest between, and again after a failure. */
export class Refresher {
  /** Why the last load failed. */
  readonly failure = new Store<string | null>(null);
  private wanted = false;
  private busy = false;
  private hurried = false;
  private endRest: (() => void) | undefined;
  private attempt: AbortController | undefined;

  constructor(
    private readonly load: (signal: AbortSignal) => Promise<void>,
    private readonly leastRestMs: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.attempt?.abort());
  }

  request() {
    this.wanted = true;
    if (!this.busy) void this.run();
  }

  /** For when someone is waiting: there is no rest before the next load. */
  hurry() {
    this.hurried = true;
    this.endRest?.();
    this.request();
  }

  /** Also gives up the load under way, which after a lost connection may never end. */
  restart() {
    this.attempt?.abort();
    this.request();
  }

  private async run() {
    this.busy = true;
    while (this.wanted && !this.signal.aborted) {
      this.wanted = this.hurried = false;
      await this.rest(await this.loadOnce());
    }
    this.busy = false;
  }

  private async rest(ms: number) {
    if (this.hurried) return;
    await new Promise<void>((resolve) => setTimeout((this.endRest = resolve), ms));
  }

  /** Gives the milliseconds to rest. */
  private async loadOnce() {
    const { signal } = (this.attempt = new AbortController());
    const began = performance.now();
    try {
      await this.load(signal);
    } catch (error) {
      if (signal.aborted) return 0;
      this.failure.set(messageOf(error));
      this.wanted = true;
      return RETRY_MS;
    }
    this.failure.set(null);
    const earned = Math.min((performance.now() - began) * REST_FACTOR, LONGEST_REST_MS);
    return Math.max(this.leastRestMs, earned);
  }
}
