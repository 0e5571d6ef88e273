// The station's clock. Ages are measured on it, because the browser's own may be wrong.
import { Store, useStore } from "./store";

let offset = 0;

const stationNow = () => Date.now() / 1000 + offset;
const ticks = new Store(stationNow());
setInterval(() => ticks.set(stationNow()), 1000);

/** Takes a reading in seconds, unless it agrees with the clock to within its own `precision`. */
export function setStationTime(now: number, precision = 0) {
  if (Math.abs(now - stationNow()) > precision) offset = now - Date.now() / 1000;
}

/** The station's time; the component is drawn again every second. */
export function useStationTime() {
  useStore(ticks);
  return stationNow();
}
