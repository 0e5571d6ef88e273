import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Rescue } from "../api/rescues";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Badge } from "../ui/Badge";
import { capitalised, countdown, duration, moment, sentence } from "../ui/format";
import { Trail } from "../ui/Trail";
import { Candidates } from "./Candidates";
import { RescueActions } from "./RescueActions";
import { Stepper } from "./Stepper";
import { eventTitle, PHASES, summaryOf } from "./words";

function Heading({ rescue }: { rescue: Rescue }) {
  return (
    <header>
      <h2 title={rescue.rover}>Rescue of {rescue.rover}</h2>
      <Badge {...PHASES[rescue.phase]} />
    </header>
  );
}

/** A deadline runs down between the station's messages. An arrival depends on the rover. */
function TimeLeft({ rescue, seconds }: { rescue: Rescue; seconds: number }) {
  const now = useStationTime();
  const toldAt = useMemo(() => now, [rescue]);
  const arriving = rescue.phase === "approaching";
  return (
    <p class="time-left" role="timer">
      {arriving ? "Arrives in about" : "Given up in"}{" "}
      <strong>{countdown(arriving ? seconds : seconds - (now - toldAt))}</strong>
    </p>
  );
}

function History({ rescue }: { rescue: Rescue }) {
  const entries = rescue.history.map((event) => ({
    ...event,
    what: eventTitle(event),
    note: event.detail && capitalised(event.detail),
  }));
  return (
    <details>
      <summary>History</summary>
      <Trail label="History" entries={entries} />
    </details>
  );
}

/** The candidate that is picked out, and the one that could be sent. Both lapse with the step. */
function useChoice(session: LiveSession, { id, phase, rescuer, candidates }: Rescue) {
  const [wanted, choose] = useState<string>();
  const [pointed, point] = useState<string>();
  useLayoutEffect(() => {
    choose(undefined);
    point(undefined);
  }, [phase, rescuer]);
  const able = candidates.filter(({ excluded }) => !excluded).map(({ rover }) => rover);
  const atWork = phase === "approaching" || phase === "extricating" ? rescuer : null;
  const chosen = able.find((rover) => rover === wanted) ?? atWork ?? able[0];
  const shown = able.find((rover) => rover === pointed) ?? chosen;
  const offered = shown === atWork ? undefined : shown;
  useLayoutEffect(() => {
    if (offered) return session.offerPath(id, offered);
  }, [session, id, offered]);
  return { chosen, choose, point, sendable: chosen === atWork ? undefined : chosen };
}

export function RescueCard(props: { session: LiveSession; rescue: Rescue; operating: boolean }) {
  const { session, rescue, operating } = props;
  const { id, rover, phase, reason, time_left, candidates } = rescue;
  const rovers = useStore(session.rovers);
  const { sendable, ...choice } = useChoice(session, rescue);
  return (
    <section
      id={`rescue-${id}`}
      class={`rescue open ${PHASES[phase].tone}`}
      aria-label={`Rescue of ${rover}`}
    >
      <Heading rescue={rescue} />
      <Stepper rescue={rescue} />
      <p aria-live="polite">
        <strong>{summaryOf(rescue)}</strong> {reason && sentence(reason)}
      </p>
      {time_left !== null && <TimeLeft rescue={rescue} seconds={time_left} />}
      {candidates.length > 0 && <Candidates {...{ candidates, rovers }} {...choice} />}
      {operating && <RescueActions session={session.name} rescue={rescue} rescuer={sendable} />}
      <History rescue={rescue} />
    </section>
  );
}

export function EndedRescue({ rescue, dismiss }: { rescue: Rescue; dismiss: () => void }) {
  const { rover, phase, reason, started_at, ended_at } = rescue;
  const now = useStationTime();
  return (
    <section class={`rescue ${PHASES[phase].tone}`} aria-label={`Rescue of ${rover}`}>
      <Heading rescue={rescue} />
      <p>
        {summaryOf(rescue)} {reason && sentence(reason)}{" "}
        {ended_at !== null && (
          <span class="muted">
            Ended at {moment(ended_at, now)}, after {duration(ended_at - started_at)}.
          </span>
        )}
      </p>
      <footer>
        <History rescue={rescue} />
        <button type="button" class="plain" onClick={dismiss}>
          Dismiss
        </button>
      </footer>
    </section>
  );
}
