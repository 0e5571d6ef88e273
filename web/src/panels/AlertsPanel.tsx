import { useState } from "preact/hooks";
import type { Alert } from "../api/types";
import { isOpen } from "../state/alerts";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Failure, useAction } from "../ui/action";
import { duration, moment } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Panel } from "../ui/Panel";
import { AcknowledgeForm, AlertName, kindOf } from "./alert-parts";

interface Props {
  session: LiveSession;
  operating: boolean;
}

function outcomeOf({ withdrawn, t, cleared_t }: Alert) {
  if (withdrawn) return "Withdrawn on recomputing";
  if (cleared_t === null) return "Open";
  return cleared_t - t < 1 ? "Cleared" : `Cleared after ${duration(cleared_t - t)}`;
}

function Acknowledgement({
  given,
  now,
}: {
  given: NonNullable<Alert["acknowledged"]>;
  now: number;
}) {
  return (
    <div class="acknowledgement">
      <span class="muted">
        Acknowledged by {given.by}, {moment(given.at, now)}
      </span>
      {given.comment && <q>{given.comment}</q>}
    </div>
  );
}

function AlertRow({ session, operating, alert, now }: Props & { alert: Alert; now: number }) {
  const [writing, setWriting] = useState(false);
  const undo = useAction();
  const { tone, icon } = kindOf(alert);
  const act = () => {
    if (alert.acknowledged) undo.run(() => session.undoAcknowledgement(alert.id));
    else setWriting(!writing);
  };
  const action = alert.acknowledged ? "Undo" : writing ? "Cancel" : "Acknowledge…";
  return (
    <li class={isOpen(alert) ? `open ${tone}` : "quiet"}>
      <Icon name={isOpen(alert) ? icon : "check"} />
      <AlertName alert={alert} />
      {operating && (
        <button type="button" class="plain" aria-busy={undo.busy} onClick={act}>
          {action}
        </button>
      )}
      <p class="muted">
        <span class="outcome">{outcomeOf(alert)}</span> · {moment(alert.t, now)}
      </p>
      {alert.acknowledged && <Acknowledgement given={alert.acknowledged} now={now} />}
      {writing && !alert.acknowledged && (
        <AcknowledgeForm session={session} alert={alert} close={() => setWriting(false)} />
      )}
      <Failure detail={undo.failure} />
    </li>
  );
}

export function AlertsPanel({ session, operating }: Props) {
  const alerts = useStore(session.alerts);
  const now = useStationTime();
  const open = alerts.filter(isOpen).length;
  return (
    <Panel
      title="Alerts"
      kind="alerts"
      aside={alerts.length > 0 && <span class="muted">{open || "None"} open</span>}
    >
      {alerts.length === 0 ? (
        <p class="empty">No alerts in this session.</p>
      ) : (
        <ul>
          {alerts.map((alert) => (
            <AlertRow key={alert.id} {...{ session, operating, alert, now }} />
          ))}
        </ul>
      )}
    </Panel>
  );
}
