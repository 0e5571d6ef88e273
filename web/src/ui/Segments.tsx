interface Props<Value> {
  label: string;
  options: readonly { label: string; value: Value }[];
  chosen: Value;
  choose: (value: Value) => void;
}

/** A choice of one among a few. */
export function Segments<Value>({ label, options, chosen, choose }: Props<Value>) {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(({ label, value }) => (
        <button
          key={label}
          type="button"
          aria-pressed={value === chosen}
          onClick={() => choose(value)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
