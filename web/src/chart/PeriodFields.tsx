// The keyboard's way to do what a drag on a chart does.
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Period } from "../api/routes";
import { isDated } from "../ui/format";

/** The time that fields count from. Nobody can type a date in seconds, so that is the first row's. */
export function useOrigin(rows: { t: number }[] | null) {
  const earliest = useRef<number>();
  const first = (earliest.current ??= rows?.[0]?.t) ?? 0;
  return isDated(first) ? Math.floor(first) : 0;
}

interface FieldProps {
  label: string;
  placeholder?: string;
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
  origin: number;
  period: Period;
  setPeriod: (period: Period) => void;
  /** What an empty field means. */
  placeholders?: Record<keyof Period, string>;
}

export function PeriodFields({ origin, period, setPeriod, placeholders }: Props) {
  const field = (end: keyof Period, label: string) => (
    <TimeField
      {...{ label, origin }}
      placeholder={placeholders?.[end]}
      t={period[end]}
      set={(t) => setPeriod({ ...period, [end]: t })}
    />
  );
  return (
    <>
      {field("from", "From, s")}
      {field("to", "To, s")}
    </>
  );
}
