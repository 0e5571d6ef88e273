// What the banner and the history of alerts share.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Alert } from "../api/types";
import { chooseRover, chooseView } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { Failure, useAction } from "../ui/action";
import { capitalised } from "../ui/format";
import type { IconName } from "../ui/Icon";

const COMMENT_LIMIT = 1000;

interface Kind {
  tone: "danger" | "warning";
  icon: IconName;
  meaning?: string;
}

const KINDS: Record<string, Kind | undefined> = {
  entrapment: { tone: "danger", icon: "stop", meaning: "Wheels turning, rover not moving" },
  slip: { tone: "warning", icon: "warning", meaning: "Wheel and measured speeds at odds" },
  silent: { tone: "warning", icon: "silent", meaning: "Telemetry overdue" },
  lost: { tone: "danger", icon: "stop", meaning: "Unable to find itself on its route" },
  network: { tone: "warning", icon: "warning", meaning: "Network node above its threshold" },
};

export const kindOf = (alert: Alert): Kind => KINDS[alert.kind] ?? { tone: "danger", icon: "stop" };

export function AlertName({ alert }: { alert: Alert }) {
  const show = () => {
    chooseRover(alert.rover);
    if (alert.kind === "network") chooseView("network");
    if (alert.kind === "lost") chooseView("route");
  };
  return (
    <button type="button" class="alert-name" title={`Show ${alert.rover}`} onClick={show}>
      {alert.subject ?? capitalised(alert.kind)} · {alert.rover}
    </button>
  );
}

interface FormProps {
  session: LiveSession;
  alert: Alert;
  /** Given when the user asked for the form, which then takes the focus and closes on Escape. */
  close?: () => void;
}

export function AcknowledgeForm({ session, alert, close }: FormProps) {
  const [comment, setComment] = useState("");
  const { busy, failure, run } = useAction();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (close) input.current?.focus();
  }, []);
  const submit = (event: Event) => {
    event.preventDefault();
    run(() => session.acknowledge(alert.id, comment.trim()).then(close));
  };
  return (
    <form class="acknowledge" onSubmit={submit}>
      <input
        ref={input}
        aria-label="Comment"
        placeholder="Comment (optional)"
        maxLength={COMMENT_LIMIT}
        value={comment}
        onInput={(event) => setComment(event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Escape" && close?.()}
      />
      <button aria-busy={busy}>Acknowledge</button>
      <Failure detail={failure} />
    </form>
  );
}
