import { Icon } from "../ui/Icon";

export interface Mapping {
  column: string;
  member: string;
  unit: string;
}

export const NO_MAPPING: Mapping = { column: "", member: "", unit: "" };

/** Only suggestions: a sensor's or a value's name is the user's own. */
const MEMBERS = Object.entries({
  pose: "x y theta sigma",
  gnss: "lat lon sigma",
  odometry: "x y theta",
  wheel: "v vy w",
  measured: "v vy w",
  ranges: "",
  fields: "",
  values: "",
}).flatMap(([group, parts]) => parts.split(" ").map((part) => `${group}.${part}`));

const HEADINGS = { column: "Column in the file", member: "Read as", unit: "Unit" };
const PARTS = ["column", "member", "unit"] as const;

const filled = (mappings: Mapping[]) =>
  mappings
    .map(({ column, member, unit }) => [column.trim(), member.trim(), unit.trim()] as const)
    .filter((parts) => parts.some(Boolean));

export function mappingFault(mappings: Mapping[]) {
  const rows = filled(mappings);
  if (rows.some(([column, member]) => !column || !member))
    return "each row needs a column, and what to read it as";
  const members = rows.map(([, member]) => member);
  const twice = members.find((member, at) => members.indexOf(member) < at);
  return twice && `two columns are read as ${twice}`;
}

/** As the station takes them. */
export const columnsOf = (mappings: Mapping[]) =>
  Object.fromEntries(
    filled(mappings).map(([column, member, unit]) => [member, unit ? `${column}:${unit}` : column]),
  );

export function Columns(props: { mappings: Mapping[]; change: (mappings: Mapping[]) => void }) {
  const { mappings, change } = props;
  const row = (mapping: Mapping, at: number) => (
    <div key={at}>
      {PARTS.map((part) => (
        <input
          key={part}
          aria-label={`${HEADINGS[part]} ${at + 1}`}
          list={part === "member" ? "import-members" : undefined}
          placeholder={part === "unit" ? "SI" : undefined}
          value={mapping[part]}
          onInput={({ currentTarget: { value } }) =>
            change(mappings.map((old, i) => (i === at ? { ...old, [part]: value } : old)))
          }
        />
      ))}
      <button
        type="button"
        class="plain"
        aria-label={`Remove row ${at + 1}`}
        onClick={() => change(mappings.filter((_, i) => i !== at))}
      >
        <Icon name="cross" />
      </button>
    </div>
  );
  return (
    <div class="columns">
      {mappings.length > 0 && (
        <div aria-hidden="true">
          {PARTS.map((part) => (
            <span key={part}>{HEADINGS[part]}</span>
          ))}
        </div>
      )}
      {mappings.map(row)}
      <datalist id="import-members">
        {["t", ...MEMBERS].map((member) => (
          <option key={member} value={member} />
        ))}
      </datalist>
      <button type="button" class="plain" onClick={() => change([...mappings, NO_MAPPING])}>
        Map a column
      </button>
    </div>
  );
}
