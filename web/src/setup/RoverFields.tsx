import { Group, NumberField } from "./fields";
import "./rover.css";
import { RoverDrawing } from "./RoverDrawing";
import { SensorFields } from "./SensorFields";
import { numberOr, sensorsOf } from "./sensors";
import type { Scope } from "./use-form";

const USUAL_RADIUS = 0.3;

function BodyFields({ form }: { form: Scope }) {
  return (
    <Group form={form} label="Body and limits">
      <NumberField form={form} member="radius" label="Radius" unit="m" usual={USUAL_RADIUS} />
      <NumberField form={form} member="max_speed" label="Top speed" unit="m/s" usual={0.5} />
      <NumberField
        form={form}
        member="max_turn_rate"
        label="Top turn rate"
        unit="rad/s"
        usual={1}
      />
      <NumberField form={form} member="min_turn_radius" label="Tightest turn" unit="m" usual={0} />
      <NumberField form={form} member="dead_band" label="Idle below" unit="m/s" usual={0.01} />
    </Group>
  );
}

interface Props {
  form: Scope;
  /** Sensors that have sent readings with no description. */
  undescribed: string[];
  /** Whether it is to be heard from, as a copy is not. */
  live?: boolean;
}

export function RoverFields({ form, undescribed, live }: Props) {
  return (
    <div class="rover-fields">
      <RoverDrawing
        radius={numberOr(form.get("radius"), USUAL_RADIUS)}
        sensors={sensorsOf(form.get("sensors"))}
      />
      <div class="form-column">
        <BodyFields form={form} />
        <SensorFields {...{ form, undescribed }} />
        <Group
          form={form}
          member="start"
          label="Start"
          hint="Empty is the first fix, or else the origin."
        >
          <NumberField form={form} member="start.x" label="x" unit="m" />
          <NumberField form={form} member="start.y" label="y" unit="m" />
          <NumberField form={form} member="start.theta" label="Heading" unit="°" />
        </Group>
        {live && (
          <Group
            form={form}
            label="Silence"
            hint="An alert is raised when nothing comes for this long. 0 is never."
          >
            <NumberField
              form={form}
              member="silent_after"
              label="Alert after"
              unit="s"
              usual={30}
            />
          </Group>
        )}
      </div>
    </div>
  );
}
