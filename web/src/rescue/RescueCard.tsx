import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Candidate, Rescue, RescuePhase } from "../api/rescues";
import type { Rover } from "../api/types";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Badge } from "../ui/Badge";
import { countdown, duration, moment } from "../ui/format";
import { Trail } from "../ui/Trail";
import { Candidates, canGo } from "./Candidates";
import { RescueActions } from "./RescueActions";
import { Stepper } from "./Stepper";
import { eventTitle, isAtWork, PHASES, summaryOf } from "./words";

function Heading({ rescue }: { rescue: Rescue }) {
  return (
    <header>
      <h2 title={rescue.rover}>Rescue of {rescue.rover}</h2>
      <Badge {...PHASES[rescue.phase]} />
    </header>
  );
}

const TIMERS: Partial<Record<RescuePhase, string>> = {
  approaching: "Arrives in about",
  extricating: "Given up in",
  trying: "May spin its wheels for",
};

/** Only the rescuer's deadline runs on the clock. The others run down as a rover drives. */
function TimeLeft({ phase, seconds }: { phase: RescuePhase; seconds: number }) {
  const now = useStationTime();
  const toldAt = useMemo(() => now, [phase, seconds]);
  const passed = phase === "extricating" ? now - toldAt : 0;
  return (
    <p class="time-left" role="timer">
      {TIMERS[phase]} <strong>{countdown(seconds - passed)}</strong>
    </p>
  );
}

function History({ rescue }: { rescue: Rescue }) {
  const entries = rescue.history.map((event) => ({
    ...event,
    what: eventTitle(event),
    note: event.detail,
  }));
  return (
    <details>
      <summary>History</summary>
      <Trail label="History" entries={entries} />
    </details>
  );
}

/** The candidate that is picked out, and the one that could be sent. Both lapse with the step. */
function useChoice(session: LiveSession, rescue: Rescue, candidates: Candidate[]) {
  const { id, phase, rescuer } = rescue;
  const [wanted, choose] = useState<string>();
  const [pointed, point] = useState<string>();
  useLayoutEffect(() => {
    choose(undefined);
    point(undefined);
  }, [phase, rescuer]);
  const able = candidates.filter(canGo).map(({ rover }) => rover);
  const atWork = isAtWork(rescue) ? rescuer : null;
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
  const { id, rover, phase, time_left } = rescue;
  const candidates = phase === "trying" ? [] : rescue.candidates;
  const rovers = useStore(session.rovers);
  const { sendable, ...choice } = useChoice(session, rescue, candidates);
  return (
    <section
      id={`rescue-${id}`}
      class={`rescue open ${PHASES[phase].tone}`}
      aria-label={`Rescue of ${rover}`}
    >
      <Heading rescue={rescue} />
      <Stepper rescue={rescue} />
      <p aria-live="polite">{summaryOf(rescue, rovers)}</p>
      {time_left !== null && <TimeLeft phase={phase} seconds={time_left} />}
      {candidates.length > 0 && <Candidates {...{ candidates, rovers }} {...choice} />}
      {operating && <RescueActions session={session.name} rescue={rescue} rescuer={sendable} />}
      <History rescue={rescue} />
    </section>
  );
}

export function EndedRescue(props: { rescue: Rescue; rovers: Rover[]; dismiss: () => void }) {
  const { rescue, rovers, dismiss } = props;
  const { rover, phase, started_at, ended_at } = rescue;
  const now = useStationTime();
  return (
    <section class={`rescue ${PHASES[phase].tone}`} aria-label={`Rescue of ${rover}`}>
      <Heading rescue={rescue} />
      <p>
        {summaryOf(rescue, rovers)}{" "}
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
