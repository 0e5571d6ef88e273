import { type AlertAction, alertPath } from "../api/alerts";
import { requestJson } from "../api/http";
import { LiveConnection } from "../api/live";
import { fetchMoment } from "../api/moments";
import type { Hazard, Rescue } from "../api/rescues";
import type { Alert, LiveMessage, Rover, RoverState, Session } from "../api/types";
import { address } from "./address";
import { ofRovers, ranked, withAlert } from "./alerts";
import { setStationTime } from "./clock";
import { HistoryWatch } from "./history-watch";
import { loseLogin } from "./login";
import { Refresher } from "./refresher";
import { Store } from "./store";

export { withMoment } from "../api/moments";

const PAST_REST_MS = 1000;

export type Link = "connecting" | "live" | "lost" | "gone";

/** News for whatever keeps data that is too large for the WebSocket: maps and series. */
export type SessionEvent =
  | { type: "reconnected" }
  /** With `moved`, another moment is on show, or the present again, and everything is out of date. */
  | { type: "map"; moved?: true }
  | { type: "step"; rover: string; state: RoverState }
  | { type: "rewritten"; rover: string };

/** Everything that the station says about one session, until `signal` aborts. */
export class LiveSession {
  readonly link = new Store<Link>("connecting");
  readonly description = new Store<Session | null>(null);
  /** The moment that the address asks for, on the rovers' clock. Null is the present. */
  readonly at = new Store(address.value.at ?? null);
  /** These three hold that moment. */
  readonly rovers = new Store<Rover[]>([]);
  readonly alerts = new Store<Alert[]>([]);
  readonly hazards = new Store<Hazard[]>([]);
  /** These always hold the present, so that nothing is missed while looking back. */
  readonly liveRovers = new Store<Rover[]>([]);
  readonly liveAlerts = new Store<Alert[]>([]);
  private readonly liveHazards = new Store<Hazard[]>([]);
  readonly rescues = new Store<Rescue[]>([]);
  /** Fetches the moment. Only one request is ever under way, however fast `at` moves. */
  readonly past: Refresher;
  /** The moment that `rovers`, `alerts` and `hazards` have reached. */
  readonly shownAt = new Store<number | null>(null);
  /** The candidates whose paths this console has picked out. */
  readonly offers = new Store<{ rescue: number; rover: string }[]>([]);
  /** Rises whenever the history of commands is worth fetching again. */
  readonly commandChanges = new Store(0);
  private readonly listeners = new Set<(event: SessionEvent) => void>();
  private readonly connection: LiveConnection;
  private watches = new Map<string, HistoryWatch>();

  constructor(
    readonly name: string,
    signal: AbortSignal,
  ) {
    const listener = {
      message: (message: LiveMessage) => this.receive(message),
      lost: () => this.link.set(this.link.value === "gone" ? "gone" : "lost"),
      gone: () => this.forget(),
    };
    this.connection = new LiveConnection(name, listener, signal);
    this.past = new Refresher((attempt) => this.loadPast(attempt), PAST_REST_MS, signal);
    for (const store of [this.liveRovers, this.liveAlerts, this.liveHazards])
      store.subscribe(() => this.showPresent());
    this.at.subscribe(() => this.travel());
    const unsubscribe = address.subscribe(() => this.at.set(address.value.at ?? null));
    signal.addEventListener("abort", unsubscribe);
    this.past.request();
  }

  listen(listener: (event: SessionEvent) => void, signal: AbortSignal) {
    this.listeners.add(listener);
    signal.addEventListener("abort", () => this.listeners.delete(listener));
  }

  /** Loads now, and after each event that `concerns` it. A hidden tab catches up when shown. */
  keepFresh(refresher: Refresher, concerns: (event: SessionEvent) => boolean, signal: AbortSignal) {
    const refresh = () => {
      if (!document.hidden) refresher.request();
    };
    document.addEventListener("visibilitychange", refresh, { signal });
    this.listen((event) => {
      if (event.type === "reconnected") refresher.restart();
      else if ("moved" in event) refresher.hurry();
      else if (concerns(event)) refresh();
    }, signal);
    refresher.request();
  }

  rover(name: string) {
    return this.rovers.value.find((rover) => rover.name === name);
  }

  reconnect() {
    this.connection.revive();
  }

  /** Shows a candidate's path on the map, until what it returns is called. */
  offerPath(rescue: number, rover: string) {
    const offer = { rescue, rover };
    this.offers.set([...this.offers.value, offer]);
    return () => this.offers.set(this.offers.value.filter((other) => other !== offer));
  }

  actOnAlert(id: number, action: AlertAction, body: object) {
    return this.changeAlert(id, action, "POST", body);
  }

  undoOnAlert(id: number, action: AlertAction) {
    return this.changeAlert(id, action, "DELETE");
  }

  private async changeAlert(
    id: number,
    action: AlertAction,
    method: "POST" | "DELETE",
    body?: object,
  ) {
    const find = () => this.liveAlerts.value.find((alert) => alert.id === id);
    const before = find();
    const path = `${alertPath(this.name, id)}/${action}`;
    const reply = await requestJson<Alert>(path, { method, body });
    // If the WebSocket has spoken of it meanwhile, its word may be the newer.
    if (before && find() === before) this.liveAlerts.set(withAlert(this.liveAlerts.value, reply));
    this.past.hurry();
  }

  private emit(event: SessionEvent) {
    for (const listener of this.listeners) listener(event);
  }

  private showPresent() {
    if (this.at.value !== null) return;
    this.rovers.set(this.liveRovers.value);
    this.alerts.set(this.liveAlerts.value);
    this.hazards.set(this.liveHazards.value);
  }

  private travel() {
    this.showPresent();
    if (this.at.value === null) this.arrive(null);
    else this.past.hurry();
  }

  private async loadPast(signal: AbortSignal) {
    const at = this.at.value;
    if (at === null || this.link.value === "gone") return;
    const { rovers, alerts, hazards } = await fetchMoment(this.name, at, signal);
    if (this.at.value === null) return;
    this.rovers.set(rovers);
    this.alerts.set(ranked(alerts));
    this.hazards.set(hazards);
    this.arrive(at);
  }

  private arrive(at: number | null) {
    this.shownAt.set(at);
    this.emit({ type: "map", moved: true });
  }

  private receive(message: LiveMessage) {
    if ("now" in message) setStationTime(message.now);
    switch (message.type) {
      case "snapshot":
        this.liveAlerts.set(ranked(message.alerts));
        this.takeRoster(message.session, message.rovers);
        this.takeRescues(message.rescues, message.hazards);
        this.commandChanges.set(this.commandChanges.value + 1);
        this.link.set("live");
        this.emit({ type: "reconnected" });
        this.past.restart();
        break;
      case "session":
        this.takeRoster(message.session, message.rovers);
        // Any description may have changed, and with it the whole past.
        for (const { name } of message.rovers) this.emit({ type: "rewritten", rover: name });
        this.emit({ type: "map" });
        this.past.request();
        break;
      case "rover":
        this.takeState(message.rover, message.records, message.state);
        break;
      case "alert":
        this.liveAlerts.set(withAlert(this.liveAlerts.value, message.alert));
        if (message.alert.t <= (this.at.value ?? -Infinity)) this.past.request();
        break;
      case "rescues":
        this.takeRescues(message.rescues, message.hazards);
        break;
      case "commands":
        this.commandChanges.set(this.commandChanges.value + 1);
        break;
      case "map":
        if (this.at.value === null) this.emit(message);
        break;
      case "end":
        if (message.status === 401) loseLogin(message.detail);
        if (message.status === 404) this.forget();
        break;
    }
  }

  private takeRoster(description: Session | null, rovers: Rover[]) {
    this.watches = new Map(rovers.map((rover) => [rover.name, new HistoryWatch(rover)]));
    this.description.set(description);
    this.liveRovers.set(rovers);
    this.liveAlerts.set(ofRovers(this.liveAlerts.value, rovers));
  }

  private takeRescues(rescues: Rescue[], hazards: Hazard[]) {
    this.rescues.set(rescues);
    this.liveHazards.set(hazards);
  }

  private takeState(name: string, records: number, state: RoverState) {
    const before = this.liveRovers.value.find((rover) => rover.name === name);
    if (!before) return;
    const after = { ...before, summary: { ...before.summary, records }, state };
    this.liveRovers.set(this.liveRovers.value.map((rover) => (rover === before ? after : rover)));
    const broken = this.watches.get(name)?.isBrokenBy(after);
    const at = this.at.value;
    if (broken) this.emit({ type: "rewritten", rover: name });
    else if (at === null) this.emit({ type: "step", rover: name, state });
    if (at !== null && (broken || (before.state.t ?? -Infinity) <= at)) this.past.request();
  }

  private forget() {
    this.link.set("gone");
    this.takeRoster(null, []);
    this.takeRescues([], []);
    for (const store of [this.rovers, this.alerts, this.hazards]) store.set([]);
  }
}
