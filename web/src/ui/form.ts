import type { TargetedEvent } from "preact";

/** A form's handler, which keeps the browser on the page. */
export const onSubmitted =
  (act: (form: FormData) => void) => (event: TargetedEvent<HTMLFormElement>) => {
    event.preventDefault();
    act(new FormData(event.currentTarget));
  };

export function textOf(form: FormData, name: string) {
  const value = form.get(name);
  return typeof value === "string" ? value.trim() : "";
}
