import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** Names the panel in the style sheets. */
  kind: string;
  /** Shown across from the title. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, kind, aside, children }: Props) {
  return (
    <section class={`panel ${kind}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}
