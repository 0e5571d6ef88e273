// Where the user has put a map. Two maps that are given one store move together.
import { useMemo } from "preact/hooks";
import { address, amendAddress } from "../state/address";
import { Store } from "../state/store";
import { useOwned } from "../state/use-owned";
import { allowedScale, type Camera } from "./viewport";

/** While it is `following`, its centre is wherever the chosen rover is. */
export type Placed = Camera & { following?: boolean };

/** Null until the user moves the map; till then it fits whatever there is. */
export type CameraStore = Store<Placed | null>;

/** The address waits for a pause in a drag, since browsers limit how often it may change. */
const SETTLE_MS = 200;
const FURTHEST = 1e9; // metres

export const useCamera = (): CameraStore => useMemo(() => new Store<Placed | null>(null), []);

/** Such as "12.5,-3,40" or "12.5,-3,40,follow": the centre, and pixels a metre. */
function readCamera(text = ""): Placed | null {
  const words = text.split(",");
  const [x = NaN, y = NaN, scale = NaN] = words.map(Number.parseFloat);
  if (!(Math.hypot(x, y) < FURTHEST && scale > 0)) return null;
  return { centre: { x, y }, scale: allowedScale(scale), following: words[3] === "follow" };
}

function cameraText({ centre, scale, following }: Placed) {
  const numbers = [centre.x.toFixed(3), centre.y.toFixed(3), scale.toPrecision(5)].map(Number);
  return numbers.join() + (following ? ",follow" : "");
}

function keptInAddress(signal: AbortSignal): CameraStore {
  let agreed = address.value.camera;
  let timer: number | undefined;
  const camera = new Store(readCamera(agreed));
  const write = () => {
    agreed = camera.value ? cameraText(camera.value) : undefined;
    amendAddress({ camera: agreed });
  };
  camera.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(write, SETTLE_MS);
  });
  const unsubscribe = address.subscribe(() => {
    if (address.value.camera === agreed) return;
    camera.set(readCamera((agreed = address.value.camera)));
    clearTimeout(timer);
  });
  signal.addEventListener("abort", () => {
    unsubscribe();
    clearTimeout(timer);
  });
  return camera;
}

/** A camera that the address holds, without adding to the history. */
export const useAddressedCamera = (session: string) => useOwned(keptInAddress, [session]);
