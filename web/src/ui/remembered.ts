import { Store } from "../state/store";

/** A choice among `words` that this browser keeps. It starts as the first. */
export function remembered<Word extends string>(item: string, words: readonly [Word, ...Word[]]) {
  const store = new Store(words[0]);
  try {
    store.set(words.find((word) => word === localStorage.getItem(item)) ?? words[0]);
    store.subscribe(() => localStorage.setItem(item, store.value));
  } catch {
    // Where storage is forbidden, it lasts as long as the page.
  }
  return store;
}
