import { type Inputs, useLayoutEffect, useMemo } from "preact/hooks";

/** Makes something whose signal aborts when `inputs` change or the component goes. */
export function useOwned<Owned>(create: (signal: AbortSignal) => Owned, inputs: Inputs) {
  const { owned, lifetime } = useMemo(() => {
    const lifetime = new AbortController();
    return { owned: create(lifetime.signal), lifetime };
  }, inputs);
  useLayoutEffect(() => () => lifetime.abort(), [lifetime]);
  return owned;
}
