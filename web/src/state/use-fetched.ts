import { type Inputs, useEffect, useRef } from "preact/hooks";
import { Refresher } from "./refresher";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

interface Freshness {
  /** It is fetched again when this changes, and the old value stays until the new one comes. */
  revision?: unknown;
  /** It is also fetched this often, while the page can be seen. */
  everyMs?: number;
}

/** What `fetchValue` gives; null until it first has, and again whenever `inputs` change. */
export function useFetched<Value>(
  fetchValue: (signal: AbortSignal) => Promise<Value>,
  inputs: Inputs,
  { revision, everyMs }: Freshness = {},
) {
  const latest = useRef(fetchValue);
  latest.current = fetchValue;
  const { value, refresher } = useOwned((signal) => {
    const value = new Store<Value | null>(null);
    const load = async (attempt: AbortSignal) => value.set(await latest.current(attempt));
    return { value, refresher: new Refresher(load, 0, signal) };
  }, inputs);
  useEffect(() => refresher.request(), [refresher, revision]);
  useEffect(() => {
    if (!everyMs) return;
    const timer = setInterval(() => {
      if (!document.hidden) refresher.request();
    }, everyMs);
    return () => clearInterval(timer);
  }, [refresher, everyMs]);
  const refresh = () => refresher.request();
  return { value: useStore(value), failure: useStore(refresher.failure), refresh };
}
