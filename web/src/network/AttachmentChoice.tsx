import { useState } from "preact/hooks";
import { attachNetwork, fetchNetworks } from "../api/networks";
import type { Rover } from "../api/types";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";

const REFRESH_MS = 5000;

/** Choosing alone changes nothing, since attaching recomputes the rover's alerts. */
export function AttachmentChoice({ session, rover }: { session: string; rover: Rover }) {
  const stored = useFetched(fetchNetworks, [], { everyMs: REFRESH_MS });
  const [picked, pick] = useState<string | null>(null);
  const { busy, failure, run } = useAction();
  const attached = rover.network?.name;
  const chosen = picked ?? attached ?? stored.value?.[0]?.name;
  if (!stored.value || chosen === undefined) return <Failure detail={stored.failure} />;
  const detaching = chosen === attached;
  const act = () => run(() => attachNetwork(session, rover.name, detaching ? null : chosen));
  return (
    <>
      <Failure detail={failure} />
      <select
        aria-label="Stored network"
        value={chosen}
        onChange={(event) => pick(event.currentTarget.value)}
      >
        {stored.value.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <button type="button" aria-busy={busy} onClick={act}>
        {detaching ? "Detach from" : "Attach to"} {rover.name}
      </button>
    </>
  );
}
