// Where the user has put a map. Two maps that are given one store move together.
import { useMemo } from "preact/hooks";
import { Store } from "../state/store";
import type { Camera } from "./viewport";

/** While it is `following`, its centre is wherever the chosen rover is. */
export type Placed = Camera & { following?: boolean };

/** Null until the user moves the map; till then it fits whatever there is. */
export type CameraStore = Store<Placed | null>;

export const useCamera = (): CameraStore => useMemo(() => new Store<Placed | null>(null), []);
