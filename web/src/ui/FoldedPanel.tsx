import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Props {
  title: string;
  /** Names the panel in the style sheets. */
  kind: string;
  /** Shown across from the title, even while it is folded. */
  aside?: string | false;
  children: ComponentChildren;
}

/** For what is seldom wanted. Its contents exist, and ask the station, only while it is open. */
export function FoldedPanel({ title, kind, aside, children }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <section class={`panel folded ${kind}`} aria-label={title}>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>
          {title}
          {aside && <span class="muted">{aside}</span>}
        </summary>
        {open && <div>{children}</div>}
      </details>
    </section>
  );
}
