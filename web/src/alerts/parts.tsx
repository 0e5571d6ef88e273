// What the banner and the list of alerts share.
import type { Alert } from "../api/types";
import { amendAddress, chooseView } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { CommentForm } from "../ui/CommentForm";
import { capitalised } from "../ui/format";

export interface AlertProps {
  session: LiveSession;
  alert: Alert;
}

export function AlertName({ alert }: { alert: Alert }) {
  const show = () => {
    // The alert's own tab is the one that goes with its view, or else mobility.
    const tab = alert.kind === "network" || alert.kind === "lost" ? undefined : "mobility";
    amendAddress({ rover: alert.rover, tab });
    if (alert.kind === "network") chooseView("network");
    if (alert.kind === "lost") chooseView("route");
  };
  return (
    <button type="button" class="alert-name" title={`Show ${alert.rover}`} onClick={show}>
      {alert.subject ?? capitalised(alert.kind)} · {alert.rover}
    </button>
  );
}

export function AcknowledgeForm({ session, alert, close }: AlertProps & { close?: () => void }) {
  const act = (comment: string) => session.actOnAlert(alert.id, "acknowledge", { comment });
  return <CommentForm action="Acknowledge" {...{ act, close }} />;
}
