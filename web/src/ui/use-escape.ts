import { useLayoutEffect } from "preact/hooks";

/** While `active`, Escape cancels wherever the focus is. */
export function useEscape(active: boolean, cancel: () => void) {
  useLayoutEffect(() => {
    if (!active) return;
    const listen = ({ key }: KeyboardEvent) => key === "Escape" && cancel();
    window.addEventListener("keydown", listen);
    return () => window.removeEventListener("keydown", listen);
  }, [active]);
}
