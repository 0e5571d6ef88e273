import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./Icon";

interface Props {
  label: string;
  /** Stands in for the label. */
  icon?: IconName;
  /** `close` returns the focus to the menu's button. */
  children: (close: () => void) => ComponentChildren;
}

const STEPS: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1 };

/** A button that discloses more of them. */
export function Menu({ label, icon, children }: Props) {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const buttons = () => [...(root.current?.querySelectorAll("button") ?? [])];
  const close = () => {
    buttons()[0]?.focus();
    setOpen(false);
  };
  useLayoutEffect(() => {
    if (!open) return;
    const lifetime = new AbortController();
    const leave = ({ target }: Event) => root.current?.contains(target as Node) || setOpen(false);
    for (const type of ["pointerdown", "focusin"])
      document.addEventListener(type, leave, { signal: lifetime.signal });
    return () => lifetime.abort();
  }, [open]);
  const onKeyDown = (event: KeyboardEvent) => {
    const step = STEPS[event.key];
    if (open && event.key === "Escape") close();
    if (!open || !step) return;
    event.preventDefault();
    const all = buttons();
    all.at((all.indexOf(event.target as HTMLButtonElement) + step) % all.length)?.focus();
  };
  return (
    <div class="menu" ref={root} onKeyDown={onKeyDown}>
      <button
        type="button"
        class={icon && "tool"}
        title={icon && label}
        aria-label={icon && label}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {!icon && label}
        <Icon name={icon ?? "down"} />
      </button>
      {open && <div class="menu-items">{children(close)}</div>}
    </div>
  );
}
