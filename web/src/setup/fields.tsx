import { type ComponentChildren, createContext } from "preact";
import { useContext, useId, useLayoutEffect, useState } from "preact/hooks";
import { Failure } from "../ui/action";
import type { Scope } from "./use-form";

interface Props {
  form: Scope;
  member: string;
  label: string;
  hint?: string;
}

/** The id of the message about the whole group, while there is one. */
const GroupFault = createContext<string | undefined>(undefined);

function useFault(form: Scope, member: string | undefined) {
  useLayoutEffect(() => (member === undefined ? undefined : form.claim(member)));
  return member === undefined ? undefined : form.faultAt(member);
}

interface Wiring {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

function Field(props: Props & { unit?: string; children: (wiring: Wiring) => ComponentChildren }) {
  const { form, member, label, hint, unit, children } = props;
  const [id, groupFault] = [useId(), useContext(GroupFault)];
  const fault = useFault(form, member);
  // The station's bounds are in its own units.
  const detail = fault && unit === "°" && /\d/.test(fault) ? `${fault} (in radians)` : fault;
  return (
    <div class="form-field">
      <label for={id}>
        {label}
        {unit && <span class="muted"> ({unit})</span>}
      </label>
      {children({
        id,
        "aria-invalid": Boolean(fault ?? groupFault),
        "aria-describedby": groupFault ?? `${id}-note`,
      })}
      <div id={`${id}-note`}>
        {detail ? <Failure detail={detail} /> : hint && <p class="muted">{hint}</p>}
      </div>
    </div>
  );
}

export function TextField(props: Props & { placeholder?: string }) {
  const { form, member, placeholder } = props;
  const value = form.get(member);
  return (
    <Field {...props}>
      {(wiring) => (
        <input
          {...wiring}
          autocomplete="off"
          placeholder={placeholder}
          value={typeof value === "string" ? value : ""}
          onInput={(event) => form.set(member, event.currentTarget.value || undefined)}
        />
      )}
    </Field>
  );
}

/** What is no number goes as it is, for the station to refuse. */
function numberIn(text: string, scale: number) {
  if (!text.trim()) return undefined;
  const value = Number(text.replace("−", "-")) / scale;
  return Number.isFinite(value) ? value : text;
}

/** A value in "°" is kept in radians. `usual` is what the station takes if it is left empty. */
export function NumberField(props: Props & { unit?: string; usual?: number }) {
  const { form, member, unit, usual } = props;
  const scale = unit === "°" ? 180 / Math.PI : 1;
  const textOf = (value: unknown) => {
    if (typeof value !== "number") return typeof value === "string" ? value : "";
    return String(scale === 1 ? value : Number((value * scale).toFixed(2)));
  };
  // "0." and "1e" must outlast their being read.
  const [typed, setTyped] = useState("");
  const value = form.get(member);
  const type = (text: string) => {
    setTyped(text);
    form.set(member, numberIn(text, scale));
  };
  return (
    <Field {...props}>
      {(wiring) => (
        <input
          {...wiring}
          autocomplete="off"
          placeholder={textOf(usual)}
          value={numberIn(typed, scale) === value ? typed : textOf(value)}
          onInput={(event) => type(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

/** `options` are labels by value. The first is what the station takes if none is given. */
export function ChoiceField(props: Props & { options: Record<string, string> }) {
  const { form, member, options } = props;
  const value = form.get(member);
  return (
    <Field {...props}>
      {(wiring) => (
        <select
          {...wiring}
          value={typeof value === "string" ? value.toLowerCase() : Object.keys(options)[0]}
          onChange={(event) => form.set(member, event.currentTarget.value)}
        >
          {Object.entries(options).map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Fields under a heading. With `member`, it shows what is wrong with them taken together. */
export function Group(
  props: Omit<Props, "member"> & { member?: string; children: ComponentChildren },
) {
  const { form, member, label, hint, children } = props;
  const id = useId();
  const fault = useFault(form, member);
  return (
    <fieldset class="form-group">
      <legend>{label}</legend>
      {hint && <p class="muted">{hint}</p>}
      <div class="form-fields">
        <GroupFault.Provider value={fault && id}>{children}</GroupFault.Provider>
      </div>
      <div id={id}>
        <Failure detail={fault} />
      </div>
    </fieldset>
  );
}
