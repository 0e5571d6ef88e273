import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Failure, useAction } from "./action";
import { onSubmitted, textOf } from "./form";

const COMMENT_LIMIT = 1000;

interface Props {
  /** The button's label. */
  action: string;
  act: (comment: string, form: FormData) => Promise<unknown>;
  /** Given when the user asked for the form, which then takes the focus and closes on Escape. */
  close?: () => void;
  /** Any further fields. */
  children?: ComponentChildren;
}

/** Does something that goes on the record, with an optional comment. */
export function CommentForm({ action, act, close, children }: Props) {
  const { busy, failure, run } = useAction();
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (close) input.current?.focus();
  }, []);
  return (
    <form
      class="comment-form"
      onSubmit={onSubmitted((form) => run(() => act(textOf(form, "comment"), form).then(close)))}
      onKeyDown={(event) => event.key === "Escape" && close?.()}
    >
      <input
        ref={input}
        name="comment"
        aria-label="Comment"
        placeholder="Comment (optional)"
        autocomplete="off"
        maxLength={COMMENT_LIMIT}
      />
      {children}
      <button aria-busy={busy}>{action}</button>
      <Failure detail={failure} />
    </form>
  );
}
