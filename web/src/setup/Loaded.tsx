import type { ComponentChildren } from "preact";
import { Failure } from "../ui/action";

interface Props<Value> {
  /** As in "Loading the tokens". */
  subject: string;
  fetched: { value: Value | null; failure: string | null };
  children: (value: Value) => ComponentChildren;
}

/** What has been fetched, or why it is not here yet. */
export function Loaded<Value>({ subject, fetched: { value, failure }, children }: Props<Value>) {
  return (
    <>
      <Failure detail={failure && `${failure}. Trying again; if this lasts, check the station`} />
      {value !== null ? children(value) : !failure && <p class="empty">Loading {subject}…</p>}
    </>
  );
}
