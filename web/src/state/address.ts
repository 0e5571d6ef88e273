// What the address holds after its "#", so that a view can be bookmarked or sent to a colleague.
import { Store } from "./store";

export interface Address {
  session?: string;
  rover?: string;
}

const NAME = /^[A-Za-z0-9_-]{1,64}$/;

const parameters = () => new URLSearchParams(location.hash.slice(1));

function readAddress(): Address {
  const name = (key: string) => NAME.exec(parameters().get(key) ?? "")?.[0];
  return { session: name("session"), rover: name("rover") };
}

export const address = new Store(readAddress());
window.addEventListener("hashchange", () => address.set(readAddress()));

export function linkTo({ session, rover }: Address) {
  if (!session) return "#";
  return rover ? `#session=${session}&rover=${rover}` : `#session=${session}`;
}

function replaceAddress(next: Address) {
  history.replaceState(null, "", next.session ? linkTo(next) : location.pathname);
  address.set(next);
}

/** Leaves no entry in the history, so that Back leaves the session. */
export function chooseRover(rover: string) {
  replaceAddress({ ...address.value, rover });
}

/** The code of a sign-in link. It is a secret, so it leaves the address as it is read. */
export function takeSignInCode() {
  const code = parameters().get("signin");
  if (code !== null) replaceAddress(readAddress());
  return code;
}
