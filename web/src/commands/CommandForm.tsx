import { sendCommand } from "../api/commands";
import { messageOf } from "../api/http";
import { Failure, useAction } from "../ui/action";
import { onSubmitted, textOf } from "../ui/form";

function parseArguments(text: string): unknown {
  try {
    return text ? JSON.parse(text) : undefined;
  } catch (error) {
    throw new Error(`the arguments are not JSON: ${messageOf(error)}`);
  }
}

/** With no rover, it sends to them all. */
export function CommandForm({ session, rover }: { session: string; rover?: string }) {
  const { busy, failure, run } = useAction();
  const send = async (form: FormData) => {
    const given = parseArguments(textOf(form, "arguments"));
    await sendCommand(session, rover, { kind: textOf(form, "kind"), arguments: given });
  };
  return (
    <form class="fields" onSubmit={onSubmitted((form) => run(() => send(form)))}>
      <label>
        Kind
        <input name="kind" required placeholder="take_photo" />
      </label>
      <label>
        Arguments
        <input name="arguments" spellcheck={false} placeholder='Optional JSON: {"zoom": 2}' />
      </label>
      <Failure detail={failure} />
      <div class="buttons">
        <button aria-busy={busy}>Send to {rover ?? "every rover"}</button>
      </div>
    </form>
  );
}
