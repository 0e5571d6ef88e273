import { useState } from "preact/hooks";
import { sendCommand } from "../api/commands";
import { messageOf } from "../api/http";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { isStopped } from "../state/task";
import { Failure } from "../ui/action";
import { Icon } from "../ui/Icon";

export function StopAll({ session }: { session: LiveSession }) {
  const rovers = useStore(session.rovers);
  const past = useStore(session.at) !== null;
  const [failure, setFailure] = useState<string | null>(null);
  // No command waits for an earlier one's answer, so that nothing can hold up a stop.
  const send = (kind: string) => {
    setFailure(null);
    sendCommand(session.name, undefined, { kind }).catch((error: unknown) =>
      setFailure(`the ${kind} failed: ${messageOf(error)}`),
    );
  };
  if (rovers.length === 0) return null;
  // Resume comes second, so that Stop never moves from under the pointer.
  return (
    <div class="stop-all">
      <button type="button" class="alarm" onClick={() => send("stop")}>
        <Icon name="stop" />
        Stop all
      </button>
      {!past && rovers.some(isStopped) && (
        <button type="button" onClick={() => send("resume")}>
          Resume all
        </button>
      )}
      <Failure detail={failure} />
    </div>
  );
}
