import { chooseMoment } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";

export function TimeBar({ session }: { session: LiveSession }) {
  const at = useStore(session.at);
  return (
    <section class="time-bar" aria-label="Time">
      <button type="button" aria-pressed={at === null} onClick={() => chooseMoment(null)}>
        Live
      </button>
    </section>
  );
}
