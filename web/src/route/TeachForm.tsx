import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { fetchRoutes, type Period, teachRoute } from "../api/routes";
import { checkName } from "../state/address";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { counted, fixed } from "../ui/format";

interface FieldProps {
  label: string;
  placeholder: string;
  t: number | undefined;
  origin: number;
  set: (t: number | undefined) => void;
}

/** It leaves alone what is being typed, such as "1." or "-", until the time changes by a drag. */
function TimeField({ label, placeholder, t, origin, set }: FieldProps) {
  const input = useRef<HTMLInputElement>(null);
  const read = ({ valueAsNumber }: HTMLInputElement) =>
    Number.isNaN(valueAsNumber) ? undefined : origin + valueAsNumber;
  useLayoutEffect(() => {
    if (input.current && read(input.current) !== t)
      input.current.value = t === undefined ? "" : (t - origin).toFixed(1);
  }, [t, origin]);
  return (
    <label>
      {label}
      <input
        ref={input}
        type="number"
        step="any"
        placeholder={placeholder}
        onInput={(event) => set(read(event.currentTarget))}
      />
    </label>
  );
}

interface Props {
  session: string;
  rover: string;
  /** The time that the fields count from. */
  origin: number;
  period: Period;
  setPeriod: (period: Period) => void;
}

export function TeachForm({ session, rover, origin, period, setPeriod }: Props) {
  const [name, setName] = useState("");
  const [outcome, setOutcome] = useState("");
  const { busy, failure, run } = useAction();
  const { value: routes, refresh } = useFetched(fetchRoutes, []);
  const teach = async () => {
    setOutcome("");
    checkName(name);
    const { length, landmark_count } = await teachRoute(name, session, rover, period);
    setOutcome(
      `Taught ${name}: ${fixed(length, 1)} m, with ${counted(landmark_count, "landmark")}.`,
    );
    setName("");
    refresh();
  };
  const submit = (event: Event) => {
    event.preventDefault();
    run(teach);
  };
  const field = (end: keyof Period, label: string, placeholder: string) => (
    <TimeField
      {...{ label, placeholder, origin }}
      t={period[end]}
      set={(t) => setPeriod({ ...period, [end]: t })}
    />
  );
  return (
    <form class="rover-facts" onSubmit={submit}>
      <header>
        <h3>Teach a route from {rover}</h3>
      </header>
      <div>
        {field("from", "From, s", "The start")}
        {field("to", "To, s", "The end")}
      </div>
      <div>
        <label>
          Name
          <input required value={name} onInput={(event) => setName(event.currentTarget.value)} />
        </label>
        <button class="primary" aria-busy={busy}>
          {routes?.some((route) => route.name === name) ? "Replace" : "Teach"}
        </button>
      </div>
      <p role="status">{outcome}</p>
      <Failure detail={failure} />
    </form>
  );
}
