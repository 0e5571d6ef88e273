// What the address holds after its "#", so that a view can be bookmarked or sent to a colleague.
import { isOccupancy, MAP_LAYERS, type MapLayer, SONAR_LAYERS } from "../api/maps";
import { Store } from "./store";

export type View = "map" | "route" | "navigation" | "network";
type Page = "networks" | "routes" | "tokens" | "setup";
export type DropoutWindow = "10s" | "1min" | "all";

export interface Address {
  session?: string;
  rover?: string;
  view?: View;
  layer?: MapLayer;
  /** The layer to the right of the wipe. */
  versus?: MapLayer;
  field?: string;
  /** Which sonar readings are drawn. */
  dropouts?: DropoutWindow;
  page?: Page;
  /** The one that is open on the page of networks. */
  network?: string;
  /** The moment on show, on the rovers' clock. Without it the view is live. */
  at?: number;
  /** Where the map looks, and which layers it shows, in the map's own notation. */
  camera?: string;
  layers?: string;
  /** The inspector's. */
  tab?: string;
  /** The name of the value that is plotted. */
  plot?: string;
  /** The session that this one is compared with. */
  compare?: string;
}

/** Browsers refuse a page that rewrites its address at the pace of a drag. */
const REWRITE_REST_MS = 400;

const NAME = /^[A-Za-z0-9_-]{1,64}$/;

/** Why it cannot go in a path, if it cannot. */
export const nameFault = (name: string) =>
  NAME.test(name) ? undefined : "a name is 1 to 64 letters, digits, hyphens and underscores";

export function checkName(name: string) {
  const fault = nameFault(name);
  if (fault) throw new Error(fault);
}

/** A name to offer for what a file holds. */
export const nameAfter = (fileName: string) =>
  fileName
    .replace(/\.[^.]*$/, "")
    .replace(/[^A-Za-z0-9_-]+/g, "-")
    .slice(0, 64);

const parameters = () => new URLSearchParams(location.hash.slice(1));

function readAddress(): Address {
  const name = (key: string) => NAME.exec(parameters().get(key) ?? "")?.[0];
  const choice = <Word>(key: string, words: Word[]) => words.find((word) => word === name(key));
  const text = (key: string) => parameters().get(key) ?? undefined;
  const at = Number.parseFloat(text("at") ?? "");
  return {
    session: name("session"),
    rover: name("rover"),
    view: choice<View>("view", ["route", "navigation", "network"]),
    layer: choice<MapLayer>("layer", [...MAP_LAYERS]),
    versus: choice<MapLayer>("versus", [...SONAR_LAYERS]),
    field: name("field"),
    dropouts: choice<DropoutWindow>("dropouts", ["10s", "1min", "all"]),
    page: choice<Page>("page", ["networks", "routes", "tokens", "setup"]),
    network: name("network"),
    at: Number.isFinite(at) ? at : undefined,
    camera: text("camera"),
    layers: text("layers"),
    tab: name("tab"),
    plot: text("plot"),
    compare: name("compare"),
  };
}

export const address = new Store(readAddress());
let pendingRewrite: number | undefined;

function cancelRewrite() {
  clearTimeout(pendingRewrite);
  pendingRewrite = undefined;
}

window.addEventListener("hashchange", () => {
  cancelRewrite();
  address.set(readAddress());
});

/** Commas and colons are safe after the "#", and easier to read as they are. */
const escaped = (value: string | number) =>
  encodeURIComponent(value).replace(/%2C|%3A/g, decodeURIComponent);

export function linkTo(place: Address) {
  const members = Object.entries(place) as [string, string | number | undefined][];
  const given = members.filter(([, value]) => value !== undefined && value !== "");
  return `#${given.map(([key, value = ""]) => `${key}=${escaped(value)}`).join("&")}`;
}

function write(place: Address, how: "replaceState" | "pushState" = "replaceState") {
  cancelRewrite();
  history[how](null, "", place.session || place.page ? linkTo(place) : location.pathname);
}

function replaceAddress(next: Address) {
  write(next);
  address.set(next);
}

/** An undefined member is removed. With `replace` false, Back undoes the change. */
export function amendAddress(change: Partial<Address>, { replace = true } = {}) {
  const next = { ...address.value, ...change };
  write(next, replace ? "replaceState" : "pushState");
  address.set(next);
}

/** Null is the present. The console follows at once, and the browser's address soon after. */
export function chooseMoment(at: number | null) {
  address.set({ ...address.value, at: at ?? undefined });
  if (at === null) write(address.value);
  else pendingRewrite ??= setTimeout(() => write(address.value), REWRITE_REST_MS);
}

/** Leaves no entry in the history, so that Back leaves the session. */
export function chooseRover(rover: string) {
  replaceAddress({ ...address.value, rover });
}

export function chooseView(view: View) {
  replaceAddress({ ...address.value, view: view === "map" ? undefined : view });
}

function showLayers(layer: MapLayer, versus: MapLayer | undefined) {
  replaceAddress({ ...address.value, layer, versus });
}

/** Choosing the layer on the other side of the wipe swaps the two. Only occupancy is wiped. */
export function chooseLayer(layer: MapLayer) {
  const { layer: before = "occupancy", versus } = address.value;
  if (!isOccupancy(layer)) showLayers(layer, undefined);
  else showLayers(layer, layer === versus ? before : versus);
}

export function chooseVersus(versus: MapLayer | undefined) {
  const { layer = "occupancy", versus: before = layer } = address.value;
  if (!isOccupancy(layer)) showLayers("occupancy", versus);
  else showLayers(versus === layer ? before : layer, versus);
}

export function chooseField(field: string) {
  replaceAddress({ ...address.value, field });
}

export function chooseDropouts(dropouts: DropoutWindow | undefined) {
  replaceAddress({ ...address.value, dropouts });
}

/** The code of a sign-in link. It is a secret, so it leaves the address as it is read. */
export function takeSignInCode() {
  const code = parameters().get("signin");
  if (code !== null) replaceAddress(readAddress());
  return code;
}
