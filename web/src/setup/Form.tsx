import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Failure } from "../ui/action";
import { onSubmitted } from "../ui/form";
import "./form.css";
import type { FormState } from "./use-form";

interface Props {
  form: FormState;
  label: string;
  /** On the button. */
  action: string;
  /** Said once the station has taken it. */
  outcome?: string;
  /** The button follows the fields on their line. */
  inline?: boolean;
  children: ComponentChildren;
}

export function Form({ form, label, action, outcome, inline, children }: Props) {
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const faulty = element.current?.querySelector<HTMLElement>("[aria-invalid=true]");
    faulty?.closest("details")?.setAttribute("open", "");
    faulty?.focus();
  }, [form.fault]);
  return (
    <form
      ref={element}
      class={`form ${inline ? "form-inline" : ""}`}
      aria-label={label}
      onSubmit={onSubmitted(() => void form.submit())}
    >
      {children}
      <footer>
        <button class="primary" aria-busy={form.phase === "sending"}>
          {action}
        </button>
        {outcome && <span role="status">{form.phase === "sent" && outcome}</span>}
        <Failure detail={form.faultAt("")} />
      </footer>
    </form>
  );
}
