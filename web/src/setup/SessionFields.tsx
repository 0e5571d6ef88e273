import { ChoiceField, Group, NumberField, TextField } from "./fields";
import type { Scope } from "./use-form";

const BODIES = { earth: "Earth", moon: "Moon", mars: "Mars" };
const POLICIES = { confirm: "Ask first", automatic: "Automatic", off: "Off" };

/** All that bears on the estimates. */
export function SessionFields({ form }: { form: Scope }) {
  return (
    <>
      <div class="form-fields form-wide">
        <TextField form={form} member="title" label="Title" />
        <NumberField
          form={form}
          member="resolution"
          label="Resolution"
          unit="m"
          usual={0.1}
          hint="A map cell’s side."
        />
      </div>
      <Group
        form={form}
        member="area"
        label="Area"
        hint="Where rovers may be sent. Empty is anywhere."
      >
        <NumberField form={form} member="area.x_min" label="Least x" unit="m" />
        <NumberField form={form} member="area.x_max" label="Greatest x" unit="m" />
        <NumberField form={form} member="area.y_min" label="Least y" unit="m" />
        <NumberField form={form} member="area.y_max" label="Greatest y" unit="m" />
      </Group>
      <Group
        form={form}
        member="origin"
        label="Origin"
        hint="Where (0, 0) is. Empty is the earliest GNSS fix."
      >
        <ChoiceField form={form} member="origin.body" label="Body" options={BODIES} />
        <NumberField form={form} member="origin.lat" label="Latitude" unit="°N" />
        <NumberField form={form} member="origin.lon" label="Longitude" unit="°E" />
      </Group>
    </>
  );
}

export function RescueFields({ form }: { form: Scope }) {
  return (
    <Group
      form={form}
      label="Rescue"
      hint="Whether another rover is sent to free an entrapped one, and how long it may try."
    >
      <ChoiceField form={form} member="rescue" label="Policy" options={POLICIES} />
      <NumberField form={form} member="rescue_timeout" label="Timeout" unit="s" usual={300} />
    </Group>
  );
}
