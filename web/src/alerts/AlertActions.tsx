import { useState } from "preact/hooks";
import type { AlertAction } from "../api/alerts";
import type { Alert } from "../api/types";
import { isOpen } from "../state/alerts";
import { Failure, useAction } from "../ui/action";
import { CommentForm } from "../ui/CommentForm";
import { duration } from "../ui/format";
import { AcknowledgeForm, type AlertProps } from "./parts";

const SHELF_SECONDS = [300, 900, 3600, 28800, 86400];

type FormProps = AlertProps & { close: () => void };

function ShelveForm({ session, alert, close }: FormProps) {
  const act = (comment: string, form: FormData) =>
    session.actOnAlert(alert.id, "shelve", { comment, seconds: Number(form.get("seconds")) });
  return (
    <CommentForm action="Shelve" {...{ act, close }}>
      <select name="seconds" aria-label="Shelve for">
        {SHELF_SECONDS.map((seconds) => (
          <option key={seconds} value={seconds}>
            {duration(seconds)}
          </option>
        ))}
      </select>
    </CommentForm>
  );
}

function ClearForm({ session, alert, close }: FormProps) {
  const act = (comment: string) => session.actOnAlert(alert.id, "clear", { comment });
  return <CommentForm action="Clear" {...{ act, close }} />;
}

const ACTIONS = [
  {
    name: "acknowledge",
    mark: "acknowledged",
    ask: "Acknowledge…",
    undo: "Undo",
    Form: AcknowledgeForm,
  },
  { name: "shelve", mark: "shelved", ask: "Shelve…", undo: "Unshelve", Form: ShelveForm },
  { name: "clear", mark: "cleared", ask: "Clear…", undo: "Restore", Form: ClearForm },
] as const;

const applies = (action: AlertAction, alert: Alert) =>
  action === "shelve" ? isOpen(alert) : alert.state !== "cleared";

/** What has been done can always be taken back. */
export function AlertActions({ session, alert }: AlertProps) {
  const [asked, ask] = useState<AlertAction | null>(null);
  const { busy, failure, run } = useAction();
  const offered = ACTIONS.filter(({ name, mark }) => alert[mark] ?? applies(name, alert));
  const open = offered.find(({ name, mark }) => name === asked && !alert[mark]);
  const button = (action: (typeof ACTIONS)[number]) => {
    const { name, mark } = action;
    const press = () => {
      ask(alert[mark] || action === open ? null : name);
      if (alert[mark]) run(() => session.undoOnAlert(alert.id, name));
    };
    return (
      <button key={name} type="button" class="plain" aria-busy={busy} onClick={press}>
        {alert[mark] ? action.undo : action === open ? "Cancel" : action.ask}
      </button>
    );
  };
  return (
    <>
      {offered.length > 0 && <div class="alert-actions">{offered.map(button)}</div>}
      {open && <open.Form {...{ session, alert }} close={() => ask(null)} />}
      <Failure detail={failure} />
    </>
  );
}
