import { useLayoutEffect, useReducer } from "preact/hooks";

/** A value that can be watched. Values are replaced, never changed in place. */
export class Store<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: Value) {}

  get value() {
    return this.current;
  }

  set(next: Value) {
    if (next === this.current) return;
    this.current = next;
    for (const listener of this.listeners) listener();
  }

  /** Returns what ends the subscription. */
  subscribe(listener: () => void) {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** The store's value; the component is drawn again when it changes. */
export function useStore<Value>(store: Store<Value>) {
  const [, redraw] = useReducer<number, undefined>((count) => count + 1, 0);
  const shown = store.value;
  useLayoutEffect(() => store.subscribe(() => redraw(undefined)), [store]);
  useLayoutEffect(() => {
    if (store.value !== shown) redraw(undefined);
  });
  return shown;
}
