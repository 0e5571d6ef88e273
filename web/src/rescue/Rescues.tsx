import { chooseMoment } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Icon } from "../ui/Icon";
import { dismiss, dismissed, keyOf } from "./dismissed";
import { EndedRescue, RescueCard } from "./RescueCard";
import { needsOperator, PHASES, summaryOf } from "./words";

/** They are of the present, so in the past their banner stands in for them. */
function useRescues(session: LiveSession) {
  const rescues = useStore(session.rescues);
  return useStore(session.at) === null ? rescues : [];
}

/** They stay in the order that they began, so that no button moves under the pointer. */
export function OpenRescues({ session, operating }: { session: LiveSession; operating: boolean }) {
  const open = useRescues(session)
    .filter(({ open }) => open)
    .sort((a, b) => a.id - b.id);
  return (
    <div class="rescues">
      {open.map((rescue) => (
        <RescueCard key={rescue.id} {...{ session, rescue, operating }} />
      ))}
    </div>
  );
}

export function EndedRescues({ session }: { session: LiveSession }) {
  const rovers = useStore(session.rovers);
  const gone = useStore(dismissed);
  const ended = useRescues(session).filter(
    (rescue) => !rescue.open && !gone.includes(keyOf(rescue)),
  );
  return (
    <div class="rescues">
      {ended.map((rescue) => (
        <EndedRescue key={rescue.id} {...{ rescue, rovers }} dismiss={() => dismiss(rescue)} />
      ))}
    </div>
  );
}

/** Leads to the cards, which may have been scrolled out of sight. */
export function RescueBanner({ session }: { session: LiveSession }) {
  const open = useStore(session.rescues).filter(({ open }) => open);
  const rovers = useStore(session.rovers);
  const urgent = open.findLast(needsOperator);
  const first = urgent ?? open.at(-1);
  if (!first) return null;
  const show = () => {
    // A rescue is decided in the present.
    chooseMoment(null);
    document.getElementById(`rescue-${first.id}`)?.scrollIntoView({ block: "nearest" });
  };
  return (
    <div class={`banner rescue-banner ${urgent ? "urgent" : ""}`}>
      <Icon name="buoy" />
      <strong>
        Rescue of {first.rover} · {PHASES[first.phase].label}
      </strong>
      <span class="banner-detail">{summaryOf(first, rovers)}</span>
      {open.length > 1 && `${open.length} rescues are open`}
      <button type="button" onClick={show}>
        Show
      </button>
    </div>
  );
}
