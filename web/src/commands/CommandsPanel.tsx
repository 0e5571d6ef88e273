import { useState } from "preact/hooks";
import { cancelCommand, type Command, COMMANDS_A_PAGE, fetchCommands } from "../api/commands";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { Badge } from "../ui/Badge";
import { count, moment } from "../ui/format";
import { Segments } from "../ui/Segments";
import { Trail } from "../ui/Trail";
import { CommandForm } from "./CommandForm";

const STATUSES = {
  queued: { label: "Queued", tone: "quiet", icon: "wait" },
  delivered: { label: "Delivered", tone: "quiet", icon: "wait" },
  received: { label: "Received", tone: "good", icon: "play" },
  completed: { label: "Completed", tone: "good", icon: "check" },
  failed: { label: "Failed", tone: "warning", icon: "warning" },
  expired: { label: "Expired", tone: "warning", icon: "warning" },
  cancelled: { label: "Cancelled", tone: "quiet", icon: "cross" },
} as const;

const isUnanswered = ({ status }: Command) => status === "queued" || status === "delivered";

interface Props {
  session: LiveSession;
  rover?: string;
  operating: boolean;
}

function CommandRow({ session, operating, command }: Props & { command: Command }) {
  const { id, kind, target, rover, status, expires_at, history } = command;
  const { busy, failure, run } = useAction();
  const now = useStationTime();
  const cancel = () => run(() => cancelCommand(session.name, command));
  const entries = history.map(({ status, by, at, detail }) => ({
    what: STATUSES[status].label,
    note: detail,
    ...{ by, at },
  }));
  return (
    <li aria-label={`Command ${id}`}>
      <header>
        <strong>
          {kind} {target} <span class="muted">to</span> {rover}
        </strong>
        {operating && isUnanswered(command) && (
          <button type="button" class="plain" aria-busy={busy} onClick={cancel}>
            Cancel
          </button>
        )}
        <Badge {...STATUSES[status]} />
      </header>
      {command.arguments != null && <code>{JSON.stringify(command.arguments)}</code>}
      <Trail label="History" entries={entries} />
      {isUnanswered(command) && expires_at !== null && (
        <p class="muted">Expires at {moment(expires_at, now)}</p>
      )}
      <Failure detail={failure} />
    </li>
  );
}

function History({ session, rover, operating }: Props) {
  const [before, setBefore] = useState<string>();
  const { value: commands, failure } = useFetched(
    (signal) => fetchCommands(session.name, { rover, before }, signal),
    [session, rover, before],
    { revision: useStore(session.commandChanges) },
  );
  const last = commands?.[COMMANDS_A_PAGE - 1];
  const turn = (label: string, to?: string) => (
    <button type="button" class="plain" onClick={() => setBefore(to)}>
      {label}
    </button>
  );
  return (
    <>
      <Failure detail={failure} />
      {commands?.length === 0 && <p class="empty">No {before && "older "}commands.</p>}
      <ul class="rows">
        {commands?.map((command) => (
          <CommandRow key={command.id} {...{ session, operating, command }} />
        ))}
      </ul>
      {(before ?? last) && (
        <div class="buttons">
          {before && turn("Newest")}
          {last && turn("Older", last.id)}
        </div>
      )}
    </>
  );
}

export function CommandsPanel({ session, rover: chosen, operating }: Required<Props>) {
  const [everyRover, setEveryRover] = useState(false);
  const rover = everyRover ? undefined : chosen;
  const unanswered = useStore(session.rovers).flatMap(({ state }) => state.commands).length;
  const past = useStore(session.at) !== null;
  const scopes = [
    { label: chosen, value: false },
    { label: "Every rover", value: true },
  ];
  return (
    <section class="commands" aria-label="Commands">
      <header>
        {" "}
        <Segments label="Commands of" options={scopes} chosen={everyRover} choose={setEveryRover} />
        {unanswered > 0 && <span class="muted">{count(unanswered)} unanswered</span>}
      </header>
      {past && <p class="muted">This list runs up to the present.</p>}
      {operating && <CommandForm session={session.name} rover={rover} />}
      <History key={rover} {...{ session, rover, operating }} />
    </section>
  );
}
