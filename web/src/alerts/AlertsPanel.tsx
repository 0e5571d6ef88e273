import { useState } from "preact/hooks";
import { fetchAlertHistory } from "../api/alerts";
import type { Alert, Remark } from "../api/types";
import { isOpen } from "../state/alerts";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { Badge } from "../ui/Badge";
import { capitalised, moment } from "../ui/format";
import { Panel } from "../ui/Panel";
import { Trail } from "../ui/Trail";
import { AlertActions } from "./AlertActions";
import { groundsOf, whereaboutsOf } from "./evidence";
import { AlertName, type AlertProps } from "./parts";
import { outcomeOf, SEVERITY_LOOKS } from "./words";

interface Props {
  session: LiveSession;
  operating: boolean;
}

/** What operators have done to it, that still stands. */
function Remarks({ alert, now }: { alert: Alert; now: number }) {
  const { acknowledged, shelved, cleared } = alert;
  const remark = (what: string, { by, comment }: Remark, when: string) => (
    <p class="remark">
      <span class="muted">
        {what} by {by}, {when}
      </span>
      {comment && <q>{comment}</q>}
    </p>
  );
  return (
    <>
      {acknowledged && remark("Acknowledged", acknowledged, moment(acknowledged.at, now))}
      {shelved && remark("Shelved", shelved, `until ${moment(shelved.until, now)}`)}
      {cleared && remark("Cleared", cleared, moment(cleared.at, now))}
    </>
  );
}

function AuditTrail({ session, alert }: AlertProps) {
  const { value: events, failure } = useFetched(
    (signal) => fetchAlertHistory(session.name, alert.id, signal),
    [session, alert.id],
    { revision: alert },
  );
  const entries = events?.map(({ event, by, at, comment }) => ({
    what: capitalised(event),
    note: comment,
    ...{ by, at },
  }));
  return (
    <>
      {entries && <Trail label="Audit trail" entries={entries} />}
      <Failure detail={failure} />
    </>
  );
}

function AlertRow({ session, operating, alert, now }: Props & { alert: Alert; now: number }) {
  const [unfolded, unfold] = useState(false);
  const look = SEVERITY_LOOKS[alert.severity];
  const pressing = alert.state === "active" || alert.state === "acknowledged";
  const tone = pressing ? look.tone : "quiet";
  const grounds = groundsOf(alert, now);
  return (
    <li class={pressing ? `open ${tone}` : tone}>
      <header>
        <Badge {...look} tone={tone} />
        <AlertName alert={alert} />
        <button
          type="button"
          class="plain"
          aria-expanded={unfolded}
          onClick={() => unfold(!unfolded)}
        >
          Details
        </button>
      </header>
      <p class="muted">
        <span class="alert-state">{capitalised(alert.state)}</span> · {outcomeOf(alert)} ·{" "}
        <time>{moment(alert.t, now)}</time>
      </p>
      {grounds && (pressing || unfolded) && <p>{grounds}</p>}
      {unfolded && <p>{alert.evidence ? whereaboutsOf(alert) : "No evidence was kept."}</p>}
      <Remarks {...{ alert, now }} />
      {unfolded && <AuditTrail {...{ session, alert }} />}
      {operating && <AlertActions {...{ session, alert }} />}
    </li>
  );
}

export function AlertsPanel({ session, operating }: Props) {
  const alerts = useStore(session.alerts);
  const now = useStationTime();
  const past = useStore(session.at) !== null;
  const open = alerts.filter(isOpen).length;
  return (
    <Panel
      title="Alerts"
      kind="alerts"
      aside={alerts.length > 0 && <span class="muted">{open || "None"} open</span>}
    >
      {alerts.length === 0 ? (
        <p class="empty">No alerts {past ? "by then" : "in this session"}.</p>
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
