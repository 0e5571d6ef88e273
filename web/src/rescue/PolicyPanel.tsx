import { setRescuePolicy } from "../api/rescues";
import type { RescuePolicy } from "../api/types";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Failure, useAction } from "../ui/action";
import { capitalised } from "../ui/format";
import { Segments } from "../ui/Segments";

const MEANINGS: Record<RescuePolicy, string> = {
  off: "No rescuer is sent to an entrapped rover.",
  confirm: "The station proposes a rescuer, and an operator approves it or picks another.",
  automatic: "The rescuer with the cheapest path goes at once.",
};

const POLICIES = (["off", "confirm", "automatic"] as const).map((value) => ({
  value,
  label: capitalised(value),
}));

export function PolicyPanel({ session, operating }: { session: LiveSession; operating: boolean }) {
  const policy = useStore(session.description)?.rescue ?? "confirm";
  const { failure, run } = useAction();
  const choose = (next: RescuePolicy) => run(() => setRescuePolicy(session.name, next));
  return (
    <>
      {operating && <Segments label="Policy" options={POLICIES} chosen={policy} choose={choose} />}
      <p>
        <strong>{capitalised(policy)}.</strong> {MEANINGS[policy]}
      </p>
      <Failure detail={failure} />
    </>
  );
}
