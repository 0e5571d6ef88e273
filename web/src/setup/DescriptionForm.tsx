import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { amendDescription, type Description, fetchDescription } from "../api/descriptions";
import { useFetched } from "../state/use-fetched";
import { Form } from "./Form";
import { Loaded } from "./Loaded";
import { type Scope, useForm } from "./use-form";

interface Props {
  path: string;
  label: string;
  children: (form: Scope) => ComponentChildren;
}

function Editor({ path, label, children, stored }: Props & { stored: Description }) {
  const saved = useRef(stored);
  const form = useForm(stored, async (draft) => {
    await amendDescription(path, saved.current, draft);
    saved.current = draft;
  });
  return (
    <Form
      {...{ form, label }}
      action="Save"
      outcome="Saved. The estimates follow the new settings."
    >
      {children(form)}
    </Form>
  );
}

/** Edits the description at `path`. Members that have no field stay as they are. */
export function DescriptionForm(props: Props) {
  const fetched = useFetched((signal) => fetchDescription(props.path, signal), [props.path]);
  return (
    <Loaded subject="the settings" fetched={fetched}>
      {(stored) => <Editor key={props.path} {...props} stored={stored} />}
    </Loaded>
  );
}
