import type { Candidate } from "../api/rescues";
import type { Rover } from "../api/types";
import { RoverSwatch } from "../ui/Badge";
import { capitalised, countdown, fixed } from "../ui/format";

interface Props {
  candidates: Candidate[];
  rovers: Rover[];
  chosen: string | undefined;
  choose: (rover: string) => void;
  point: (rover: string | undefined) => void;
}

/** A distant one has not been planned for, but an operator may still send it. */
export const canGo = ({ excluded }: Candidate) => !excluded || excluded === "distant";

function Figures({ candidate: { cost, length, time } }: { candidate: Candidate }) {
  return (
    <>
      <span>{length !== null && `${fixed(length, 1)} m`}</span>
      <span>{time !== null && countdown(time)}</span>
      <span>{cost !== null && `cost ${fixed(cost, 1)}`}</span>
    </>
  );
}

/** Pointing at one, or choosing it, shows its path on the map. */
export function Candidates({ candidates, rovers, chosen, choose, point }: Props) {
  const row = (candidate: Candidate) => {
    const { rover, reason, tried } = candidate;
    const why = reason && capitalised(reason);
    const name = (
      <>
        <RoverSwatch index={rovers.findIndex(({ name }) => name === rover)} />
        <strong title={rover}>{rover}</strong>
      </>
    );
    if (!canGo(candidate))
      return (
        <li key={rover} class="left-out">
          {name}
          <span class="muted">{why}</span>
        </li>
      );
    return (
      <li key={rover}>
        <button
          type="button"
          aria-pressed={rover === chosen}
          onClick={() => choose(rover)}
          onPointerEnter={() => point(rover)}
          onPointerLeave={() => point(undefined)}
        >
          {name}
          <Figures candidate={candidate} />
          {why && <small>{why}</small>}
          {tried && <small>It has failed at this rescue before</small>}
        </button>
      </li>
    );
  };
  return (
    <ol class="candidates" aria-label="Candidates">
      {candidates.map(row)}
    </ol>
  );
}
