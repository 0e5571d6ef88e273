import { needsAttention } from "../state/alerts";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { counted, moment } from "../ui/format";
import { Icon } from "../ui/Icon";
import { AcknowledgeForm, AlertName, kindOf } from "./alert-parts";

/** More would push the map off the screen. */
const ROWS = 3;

export function AlertBanner({ session, operating }: { session: LiveSession; operating: boolean }) {
  const waiting = useStore(session.alerts).filter(needsAttention);
  const now = useStationTime();
  const ofTone = (tone: string) => waiting.filter((alert) => kindOf(alert).tone === tone);
  const shown = [...ofTone("danger"), ...ofTone("warning")].slice(0, ROWS);
  return (
    <div class="alert-banner" role="alert" aria-label="Alerts that need attention">
      {shown.map((alert) => {
        const { tone, icon, meaning } = kindOf(alert);
        return (
          <div key={alert.id} class={`banner ${tone}`}>
            <Icon name={icon} />
            <AlertName alert={alert} />
            <span class="banner-detail">
              {meaning ?? "Open"} <time>since {moment(alert.t, now)}</time>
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
