import { Store } from "../state/store";

function ifPermitted(useStorage: () => void) {
  try {
    useStorage();
  } catch {
    // Where storage is forbidden, a choice lasts as long as the page.
  }
}

/** A choice among `words` that this browser keeps. It starts as the first. */
export function remembered<Word extends string>(item: string, words: readonly [Word, ...Word[]]) {
  const store = new Store(words[0]);
  const recall = () => words.find((word) => word === localStorage.getItem(item)) ?? words[0];
  ifPermitted(() => store.set(recall()));
  store.subscribe(() => ifPermitted(() => localStorage.setItem(item, store.value)));
  return store;
}
