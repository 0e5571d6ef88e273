// What the address holds after its "#", so that a view can be bookmarked or sent to a colleague.
import { isOccupancy, MAP_LAYERS, type MapLayer, SONAR_LAYERS } from "../api/maps";
import { Store } from "./store";

export type View = "map" | "route" | "navigation" | "network";
type Page = "networks" | "routes";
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
}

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
  return {
    session: name("session"),
    rover: name("rover"),
    view: choice<View>("view", ["route", "navigation", "network"]),
    layer: choice<MapLayer>("layer", [...MAP_LAYERS]),
    versus: choice<MapLayer>("versus", [...SONAR_LAYERS]),
    field: name("field"),
    dropouts: choice<DropoutWindow>("dropouts", ["10s", "1min", "all"]),
    page: choice<Page>("page", ["networks", "routes"]),
    network: name("network"),
  };
}

export const address = new Store(readAddress());
window.addEventListener("hashchange", () => address.set(readAddress()));

export function linkTo(place: Address) {
  const given = Object.entries(place).filter(([, value]) => value);
  return `#${given.map(([key, value]) => `${key}=${value}`).join("&")}`;
}

function replaceAddress(next: Address) {
  history.replaceState(null, "", next.session || next.page ? linkTo(next) : location.pathname);
  address.set(next);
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
