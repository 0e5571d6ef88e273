import type { Signature } from "../api/types";
import { useStationTime } from "../state/clock";
import { moment } from "./format";

export interface TrailEntry extends Signature {
  what: string;
  note: string | null;
}

/** Who did what, and when. */
export function Trail({ label, entries }: { label: string; entries: TrailEntry[] }) {
  const now = useStationTime();
  return (
    <ol class="trail" aria-label={label}>
      {entries.map(({ what, by, at, note }, index) => (
        <li key={index}>
          <time class="muted">{moment(at, now)}</time>
          <span>
            {what}
            {by !== null && <span class="muted"> by {by}</span>}
            {note && <span class="note muted">{note}</span>}
          </span>
        </li>
      ))}
    </ol>
  );
}
