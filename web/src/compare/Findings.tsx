import { useMemo } from "preact/hooks";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { counted } from "../ui/format";
import { Icon } from "../ui/Icon";
import { resultsThatDiffer, settingsThatDiffer } from "./differences";
import { DifferenceTable } from "./DifferenceTable";
import { fetchOutcome } from "./outcome";

/** A live session's results are fetched again at most this often. */
const REST_SECONDS = 3;
/** A live rover always has a few records pending. More than these are worth a notice. */
const BACKLOG = 500;

function useSide(live: LiveSession) {
  const [session, rovers] = [useStore(live.description), useStore(live.rovers)];
  const progress = rovers.map(({ state }) => [state.t, state.recomputed, state.pending]);
  const news = [session, progress, useStore(live.alerts).length];
  const revision = useMemo(
    () => JSON.stringify(news),
    [Math.floor(useStationTime() / REST_SECONDS)],
  );
  const { value: outcome, failure } = useFetched(
    (signal) => fetchOutcome(live.name, signal),
    [live],
    { revision },
  );
  const pending = rovers.reduce((sum, { state }) => sum + state.pending, 0);
  const computing = outcome ? pending > BACKLOG : !failure;
  const described = session && { session, rovers };
  return { name: live.name, described, outcome, failure, pending, computing };
}

function Computing({ name, pending }: { name: string; pending: number }) {
  return (
    <p class="form-notice quiet" role="status">
      <Icon name="wait" />
      {name} is still being computed{pending > 0 && `: ${counted(pending, "record")} to go`}.
    </p>
  );
}

export function Findings(props: { left: LiveSession; right: LiveSession }) {
  const [left, right] = [useSide(props.left), useSide(props.right)];
  const names = [left.name, right.name];
  const waiting = [left, right].filter(({ computing }) => computing);
  return (
    <div class="compare-pair">
      <section class="card" aria-label="Results that differ">
        <h2>Results that differ</h2>
        <Failure detail={left.failure ?? right.failure} />
        {waiting.map(({ name, pending }, side) => (
          <Computing key={side} {...{ name, pending }} />
        ))}
        {left.outcome && right.outcome && (
          <DifferenceTable
            names={names}
            rows={resultsThatDiffer(left.outcome, right.outcome)}
            same="None: the alerts, the final poses and the mapped area are the same."
          />
        )}
      </section>
      <section class="card" aria-label="Settings that differ">
        <h2>Settings that differ</h2>
        {left.described && right.described && (
          <DifferenceTable
            names={names}
            rows={settingsThatDiffer(left.described, right.described)}
            same="None: the two are set up alike."
          />
        )}
      </section>
    </div>
  );
}
