import { chooseRover, chooseView } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useKeys } from "../ui/use-keys";

/** Focuses what the first selector to match finds. */
function focusOn(...selectors: string[]) {
  const found = selectors.map((selector) => document.querySelector<HTMLElement>(selector));
  found.find(Boolean)?.focus();
}

/** No single key acts on a rover: each only leads to a control. Shortcuts.tsx lists them. */
export function useShortcuts(session: LiveSession, chosen: string | undefined) {
  const step = (by: number) => {
    const rovers = session.rovers.value;
    const next = rovers.at((rovers.findIndex(({ name }) => name === chosen) + by) % rovers.length);
    if (next) chooseRover(next.name);
  };
  useKeys({
    a: () =>
      focusOn(
        ".alert-banner input",
        ".alert-banner button",
        ".rescue .primary",
        ".rescue.open button",
        ".verdict",
      ),
    n: () => step(1),
    p: () => step(-1),
    i: () => focusOn(".inspector [aria-selected=true]"),
    m: () => {
      chooseView("map");
      requestAnimationFrame(() => focusOn(".stage canvas"));
    },
  });
}
