import { needsAttention } from "../state/alerts";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { counted, moment } from "../ui/format";
import { Icon } from "../ui/Icon";
import { AcknowledgeForm, AlertName } from "./parts";
import { meaningOf, SEVERITY_LOOKS } from "./words";

/** More would push the map off the screen. */
const ROWS = 3;

export function AlertBanner({ session, operating }: { session: LiveSession; operating: boolean }) {
  const waiting = useStore(session.liveAlerts).filter(needsAttention);
  const now = useStationTime();
  return (
    <div class="alert-banner" role="alert" aria-label="Alerts that need attention">
      {waiting.slice(0, ROWS).map((alert) => {
        const { tone, icon, label } = SEVERITY_LOOKS[alert.severity];
        return (
          <div key={alert.id} class={`banner ${tone}`}>
            <Icon name={icon} />
            <span class="severity">{label}</span>
            <AlertName alert={alert} />
            <span class="banner-detail">
              {meaningOf(alert)} <time>since {moment(alert.t, now)}</time>
            </span>
            {operating && <AcknowledgeForm session={session} alert={alert} />}
          </div>
        );
      })}
      {waiting.length > ROWS && (
        <p class="banner warning">{counted(waiting.length - ROWS, "more alert")} in the list</p>
      )}
    </div>
  );
}
