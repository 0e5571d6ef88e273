import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "./Icon";

interface Props {
  title: string;
  /** What it concerns, if not the whole session. */
  subject?: string;
  /** Names it in the style sheets. */
  kind: string;
  /** Otherwise it is a drawer, which leaves the alerts, the map and Stop all within reach. */
  modal?: boolean;
  close: () => void;
  children: ComponentChildren;
}

/** Takes the focus while it exists, and then gives it back. */
export function Dialog({ title, subject, kind, modal, close, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    if (modal) element?.showModal();
    else element?.show();
    return () => {
      const focused = element?.contains(document.activeElement);
      element?.close();
      if (focused && opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      class={`${modal ? "modal" : "drawer"} ${kind}`}
      aria-label={title}
      onCancel={(event) => event.target === dialog.current && close()}
      onKeyDown={({ key }) => key === "Escape" && close()}
    >
      <header>
        <h2>
          {title} {subject && <span class="muted">of {subject}</span>}
        </h2>
        <button type="button" class="tool" aria-label={`Close ${title}`} onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <section aria-label={title}>{children}</section>
    </dialog>
  );
}
