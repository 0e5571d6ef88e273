import { useState } from "preact/hooks";
import { fetchRoutes, type Period, teachRoute } from "../api/routes";
import { PeriodFields } from "../chart/PeriodFields";
import { checkName } from "../state/address";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { counted, fixed } from "../ui/format";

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
  return (
    <form class="rover-facts" onSubmit={submit}>
      <header>
        <h3>Teach a route from {rover}</h3>
      </header>
      <div>
        <PeriodFields
          {...{ origin, period, setPeriod }}
          placeholders={{ from: "The start", to: "The end" }}
        />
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
