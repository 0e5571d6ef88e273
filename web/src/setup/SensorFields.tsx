import { RequestError } from "../api/http";
import { keysOf } from "./draft";
import { ChoiceField, Group, NumberField, TextField } from "./fields";
import { SENSOR_KINDS, usualFor } from "./sensors";
import { nameIn, type Scope, useForm } from "./use-form";

const KINDS = Object.fromEntries(
  Object.entries(SENSOR_KINDS).map(([kind, { label }]) => [kind, label]),
);

/** Only an infrared sensor may have a calibration, and no field could remove it. */
const sheddingCalibration = (form: Scope): Scope => ({
  ...form,
  set(member, kind) {
    form.set(member, kind);
    if (kind !== "infrared") form.set("calibration", undefined);
  },
});

function SensorCard({ form, name, remove }: { form: Scope; name: string; remove: () => void }) {
  const usual = usualFor(form.get("kind"));
  return (
    <div class="sensor-card">
      <Group form={form} member="" label={name}>
        <ChoiceField form={sheddingCalibration(form)} member="kind" label="Kind" options={KINDS} />
        <NumberField form={form} member="x" label="Ahead" unit="m" usual={0} />
        <NumberField form={form} member="y" label="To the left" unit="m" usual={0} />
        <NumberField form={form} member="theta" label="Turned left" unit="°" usual={0} />
        <NumberField form={form} member="beam" label="Beam width" unit="°" usual={usual.beam} />
        <NumberField form={form} member="min" label="Least range" unit="m" usual={0} />
        <NumberField form={form} member="max" label="Reach" unit="m" usual={usual.max} />
        <NumberField form={form} member="sigma_range" label="Range noise" unit="m" usual={0.1} />
        <NumberField
          form={form}
          member="sigma_bearing"
          label="Bearing noise"
          unit="°"
          usual={0.01}
        />
      </Group>
      <button type="button" class="plain" aria-label={`Remove ${name}`} onClick={remove}>
        Remove
      </button>
    </div>
  );
}

function NewSensor({ taken, add }: { taken: string[]; add: (name: string) => void }) {
  const form = useForm({}, (draft) => {
    const name = nameIn(draft, "name");
    if (taken.includes(name)) throw new RequestError(409, "this sensor is described above", "name");
    add(name);
    form.set("name", undefined);
    return Promise.resolve();
  });
  // Enter would otherwise send the form around it.
  const enter = (event: KeyboardEvent) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    void form.submit();
  };
  return (
    <div class="form-inline" onKeyDown={enter}>
      <TextField
        form={form}
        member="name"
        label="New sensor"
        hint="Its name in the rover’s records."
      />
      <footer>
        <button type="button" onClick={() => void form.submit()}>
          Add sensor
        </button>
      </footer>
    </div>
  );
}

export function SensorFields({ form, undescribed }: { form: Scope; undescribed: string[] }) {
  const names = keysOf(form.get("sensors"));
  const offered = undescribed.filter((name) => !names.includes(name));
  const add = (name: string, kind: string) => form.set(`sensors.${name}`, { kind });
  return (
    <fieldset class="form-group">
      <legend>Sensors</legend>
      <div class="form-column">
        {names.map((name) => (
          <SensorCard
            key={name}
            name={name}
            form={form.within(`sensors.${name}`)}
            remove={() => form.set(`sensors.${name}`, undefined)}
          />
        ))}
        {offered.length > 0 && (
          <p class="buttons">
            Heard from, but unused until described:
            {offered.map((name) => (
              <button key={name} type="button" onClick={() => add(name, "sonar")}>
                Describe {name}
              </button>
            ))}
          </p>
        )}
        <NewSensor taken={names} add={(name) => add(name, "scanner")} />
      </div>
    </fieldset>
  );
}
