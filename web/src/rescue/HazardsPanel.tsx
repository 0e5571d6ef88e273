import { useLayoutEffect, useRef } from "preact/hooks";
import { type Hazard, removeHazard } from "../api/rescues";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Failure, useAction } from "../ui/action";
import { onSubmitted } from "../ui/form";
import { fixed, moment, place } from "../ui/format";
import type { Marking } from "./use-marking";

function HazardRow(props: { session: string; hazard: Hazard; operating: boolean }) {
  const { id, radius, rover, marked_by, marked_at } = props.hazard;
  const { busy, failure, run } = useAction();
  const remove = () => run(() => removeHazard(props.session, id));
  const cause = marked_by === null ? `Trapped ${rover ?? "a rover"}` : `Marked by ${marked_by}`;
  return (
    <li>
      <header>
        <strong>{place(props.hazard)}</strong>
        {props.operating && (
          <button type="button" class="plain" aria-busy={busy} onClick={remove}>
            Remove
          </button>
        )}
      </header>
      <p class="muted">
        Radius {fixed(radius, 1)} m · {cause}, {moment(marked_at, useStationTime())}
      </p>
      <Failure detail={failure} />
    </li>
  );
}

/** The keyboard's way to do what a click on the map does. The radius serves both. */
function HazardForm({ marking: { mark, cancel, setRadius } }: { marking: Marking }) {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    form.current?.querySelector("input")?.focus();
    // Closing the drawer must not leave the map armed.
    return cancel;
  }, []);
  const submit = (given: FormData) =>
    mark({ x: Number(given.get("x")), y: Number(given.get("y")) });
  return (
    <form ref={form} class="fields" onSubmit={onSubmitted(submit)}>
      {["x", "y"].map((axis) => (
        <label key={axis}>
          {axis}, m
          <input name={axis} type="number" step="any" required placeholder="Or click on the map" />
        </label>
      ))}
      <label>
        Radius, m
        <input
          type="number"
          step="any"
          placeholder="As for an entrapment"
          onInput={({ currentTarget: { value } }) => setRadius(value ? Number(value) : undefined)}
        />
      </label>
      <div class="buttons">
        <button class="primary">Mark</button>
        <button type="button" onClick={cancel}>
          Cancel
        </button>
      </div>
    </form>
  );
}

/** `marking` is absent for those who may only watch. */
export function HazardsPanel({ session, marking }: { session: LiveSession; marking?: Marking }) {
  const hazards = useStore(session.hazards);
  return (
    <>
      {hazards.length === 0 && <p class="empty">None. Planning keeps out of any that is marked.</p>}
      <ul class="rows">
        {hazards.map((hazard) => (
          <HazardRow key={hazard.id} session={session.name} hazard={hazard} operating={!!marking} />
        ))}
      </ul>
      {marking?.aiming && <HazardForm marking={marking} />}
      {marking && !marking.aiming && (
        <div class="buttons">
          <button type="button" onClick={marking.start}>
            Mark a hazard…
          </button>
        </div>
      )}
      {marking?.aiming && <Failure detail={marking.failure} />}
    </>
  );
}
