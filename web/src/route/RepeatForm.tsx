import { useLayoutEffect, useRef } from "preact/hooks";
import { fetchRoutes } from "../api/routes";
import type { Order } from "../api/types";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { fixed } from "../ui/format";

/** The station's default comes first. */
const SENSOR_MODELS = {
  nearest: "Nearest",
  diagnosis: "Diagnosis (paper)",
  gaussian: "Gaussian (paper)",
};
const CONFIDENCE_MODELS = {
  distance: "Distance",
  innovation: "Innovation (paper)",
  comparison: "Comparison (paper)",
};

function Choice(props: { label: string; name: string; options: [value: string, text: string][] }) {
  return (
    <label>
      {props.label}
      <select name={props.name}>
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function RepeatForm({ give }: { give: (order: Order) => void }) {
  const { value: routes, failure } = useFetched(fetchRoutes, []);
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(
    () => form.current?.querySelector("select")?.focus({ preventScroll: true }),
    [routes],
  );
  const submit = (event: Event) => {
    event.preventDefault();
    const given = Object.fromEntries(new FormData(form.current ?? undefined));
    give({ kind: "repeat", ...(given as { route: string }) });
  };
  if (!routes) return <Failure detail={failure} />;
  if (routes.length === 0) return <p class="repeat empty">No route has been taught yet.</p>;
  return (
    <form ref={form} class="repeat" onSubmit={submit}>
      <Choice
        label="Route"
        name="route"
        options={routes.map(({ name, length }) => [name, `${name} (${fixed(length, 0)} m)`])}
      />
      <Choice label="Sensor model" name="sensor_model" options={Object.entries(SENSOR_MODELS)} />
      <Choice
        label="Confidence model"
        name="confidence_model"
        options={Object.entries(CONFIDENCE_MODELS)}
      />
      <button class="primary">Start</button>
    </form>
  );
}
