import { copySession, type Description, settingsOf } from "../api/descriptions";
import type { Rover, Session } from "../api/types";
import { Group, NumberField, TextField } from "../setup/fields";
import { Form } from "../setup/Form";
import { RoverFields } from "../setup/RoverFields";
import { SessionFields } from "../setup/SessionFields";
import { nameIn, type Scope, useForm } from "../setup/use-form";
import { linkTo } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";

function firstDraft(session: Session, rovers: Rover[]): Description {
  return {
    name: `${session.name.slice(0, 56)}-what-if`,
    description: { ...settingsOf(session), title: `What if: ${session.name}` },
    rovers: Object.fromEntries(rovers.map((rover) => [rover.name, settingsOf(rover)])),
  };
}

function DetectorFields({ form }: { form: Scope }) {
  return (
    <Group
      form={form}
      member="mobility"
      label="Entrapment and slip"
      hint="The measured speed as a share of the wheels’, for the robust model."
    >
      <NumberField form={form} member="mobility.stuck_ratio" label="Stuck below" usual={0.2} />
      <NumberField form={form} member="mobility.slip_ratio" label="Slipping below" usual={0.6} />
    </Group>
  );
}

function CopyForm({ session, rovers }: { session: Session; rovers: Rover[] }) {
  const form = useForm(firstDraft(session, rovers), async (draft) => {
    const name = nameIn(draft, "name");
    await copySession(session.name, { ...draft, name });
    location.hash = linkTo({ session: session.name, compare: name });
  });
  return (
    <Form form={form} label="What if" action="Copy and compare">
      <p class="muted">
        The records are copied and worked through again with the settings below. This session stays
        as it is.
      </p>
      <div class="form-fields form-wide">
        <TextField form={form} member="name" label="Name of the copy" />
      </div>
      <SessionFields form={form.within("description")} />
      {rovers
        .filter(({ name }) => form.get(`rovers.${name}`))
        .map(({ name, summary }) => (
          <details key={name}>
            <summary>Rover {name}</summary>
            <div class="form-column">
              <DetectorFields form={form.within(`rovers.${name}`)} />
              <RoverFields
                form={form.within(`rovers.${name}`)}
                undescribed={summary.undescribed_sensors}
              />
            </div>
          </details>
        ))}
    </Form>
  );
}

/** Copies the session with other settings, and opens the comparison. For operators. */
export function WhatIf({ session }: { session: LiveSession }) {
  const description = useStore(session.description);
  const rovers = useStore(session.rovers);
  return description && <CopyForm key={session.name} session={description} rovers={rovers} />;
}
