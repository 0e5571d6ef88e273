import { useLayoutEffect, useState } from "preact/hooks";
import { actOnRescue, type Rescue } from "../api/rescues";
import { Failure, useAction } from "../ui/action";
import { CommentForm } from "../ui/CommentForm";
import { isAtWork } from "./words";

const CONFIRMATIONS = { release: "Let it try", cancel: "Cancel the rescue" };
type Question = keyof typeof CONFIRMATIONS;

interface Props {
  session: string;
  rescue: Rescue;
  /** The candidate that Approve would send. */
  rescuer: string | undefined;
}

export function RescueActions({ session, rescue, rescuer }: Props) {
  const { id, rover, phase } = rescue;
  const [asked, ask] = useState<Question | null>(null);
  const { busy, failure, run } = useAction();
  useLayoutEffect(() => ask(null), [phase]);
  // By name, so that the one who goes is the one whom the operator saw.
  const approve = () => run(() => actOnRescue(session, id, "approve", { rescuer }));
  const approval = rescuer && (isAtWork(rescue) ? `Send ${rescuer} instead` : `Approve ${rescuer}`);
  const asker = (question: Question, label: string, title: string) => (
    <button
      type="button"
      title={title}
      aria-expanded={asked === question}
      onClick={() => ask(asked === question ? null : question)}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="buttons">
        {(approval ?? phase === "cancelled") && (
          <button type="button" class="primary" aria-busy={busy} onClick={approve}>
            {approval ?? "Send the best rescuer"}
          </button>
        )}
        {phase !== "trying" &&
          asker("release", "Let it try…", `Advise ${rover} to drive by itself`)}
        {phase !== "cancelled" && asker("cancel", "Cancel…", `Leave ${rover} where it is`)}
      </div>
      {asked && (
        <CommentForm
          key={asked}
          action={CONFIRMATIONS[asked]}
          act={(comment) => actOnRescue(session, id, asked, { comment })}
          close={() => ask(null)}
        />
      )}
      <Failure detail={failure} />
    </>
  );
}
