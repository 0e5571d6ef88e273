import { useId, useState } from "preact/hooks";
import { messageOf, RequestError } from "../api/http";
import type { ImportOrder, LogContents, Upload } from "../api/uploads";
import { nameAfter, nameFault } from "../state/address";
import { Failure, useAction } from "../ui/action";
import { onSubmitted } from "../ui/form";
import { Columns, columnsOf, type Mapping, mappingFault, NO_MAPPING } from "./Columns";
import { ArchiveSummary, LogSummary } from "./Contents";
import type { FileImport } from "./file-import";
import { Topics } from "./Topics";

/** Each is shown at its field; `file` is for what no field can mend. */
type Faults = Partial<Record<keyof ImportOrder | "file", string | null>>;

const hasColumns = (log: LogContents) => log.topics.length === 0 && /csv/i.test(log.format);

/** The station names the member of a refused order, but only describes a failed import. */
function placed(log: LogContents | null, detail: string | null, member = ""): Faults {
  if (member === "session" || member === "rover") return { [member]: detail };
  if (log?.topics.length && /topic/i.test(`${member} ${detail}`)) return { topics: detail };
  return log && hasColumns(log) ? { columns: detail } : { file: detail };
}

function freeName(wanted: string, taken: string[]) {
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted.slice(0, 58)}-${copy}`;
  return name;
}

function NameField(props: {
  label: string;
  value: string;
  change: (name: string) => void;
  fault?: string | null;
  note?: string | false;
}) {
  const { label, value, change, fault, note } = props;
  const id = useId();
  return (
    <div>
      <label>
        {label}
        <input
          value={value}
          aria-invalid={Boolean(fault)}
          aria-describedby={id}
          onInput={(event) => change(event.currentTarget.value.trim())}
        />
      </label>
      <div id={id}>{fault ? <Failure detail={fault} /> : <p class="muted">{note}</p>}</div>
    </div>
  );
}

/** What the file holds, and where and how to import it. `taken` are the sessions' names. */
export function ImportForm(props: { job: FileImport; upload: Upload; taken: string[] }) {
  const { job, upload, taken } = props;
  const log = upload.kind === "log" ? upload.contents : null;
  const archive = upload.kind === "archive" ? upload.contents : null;
  const [session, setSession] = useState(() =>
    freeName(archive?.session ?? nameAfter(job.file.name), taken),
  );
  const [rover, setRover] = useState("r1");
  const [topics, setTopics] = useState<Record<string, string>>({});
  const [mappings, setMappings] = useState<Mapping[]>(log?.problem ? [NO_MAPPING] : []);
  const [refused, setRefused] = useState<Faults | null>(null);
  const { busy, run } = useAction();
  const exists = taken.includes(session);
  const known = placed(log, upload.failure ?? log?.problem ?? null);
  const faults = refused ?? known;

  const submit = async () => {
    const found = {
      session: archive && exists ? "an archive needs a name that is free" : nameFault(session),
      rover: nameFault(rover),
      columns: mappingFault(mappings),
    };
    if (Object.values(found).some(Boolean)) {
      setRefused({ ...known, ...found, columns: found.columns ?? known.columns });
      return;
    }
    try {
      await job.start({ session, ...(log && { rover, topics, columns: columnsOf(mappings) }) });
      setRefused(null);
    } catch (error) {
      setRefused(placed(log, messageOf(error), error instanceof RequestError ? error.member : ""));
    }
  };

  if (upload.status === "importing")
    return log && <p class="muted">Cancelling keeps the records that are in by then.</p>;
  return (
    <form onSubmit={onSubmitted(() => run(submit))}>
      {archive && <ArchiveSummary archive={archive} />}
      {log && <LogSummary log={log} />}
      {log && log.topics.length > 0 && (
        <Topics topics={log.topics} chosen={topics} choose={setTopics} />
      )}
      <Failure detail={faults.topics ?? faults.columns} />
      {log && hasColumns(log) && <Columns mappings={mappings} change={setMappings} />}
      <div class="fields">
        <NameField
          label="Session"
          value={session}
          change={setSession}
          fault={faults.session}
          note={Boolean(log) && exists && "It exists, and the log is added to it."}
        />
        {log && <NameField label="Rover" value={rover} change={setRover} fault={faults.rover} />}
      </div>
      <Failure detail={faults.file} />
      <button class="primary" aria-busy={busy}>
        Import
      </button>
    </form>
  );
}
