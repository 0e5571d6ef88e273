import { useState } from "preact/hooks";
import { messageOf } from "../api/http";
import { sentence } from "./format";

/** Tracks something that the user has asked the station to do. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  const run = (action: () => Promise<unknown>) => {
    if (busy) return;
    setBusy(true);
    setFailure(null);
    action()
      .catch((error: unknown) => setFailure(messageOf(error)))
      .finally(() => setBusy(false));
  };
  return { busy, failure, run };
}

export function Failure({ detail }: { detail: string | null | undefined }) {
  return detail ? (
    <p class="failure" role="alert">
      {sentence(detail)}
    </p>
  ) : null;
}
