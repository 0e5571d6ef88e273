import { useEffect, useRef } from "preact/hooks";
import type { Upload } from "../api/uploads";
import { linkTo } from "../state/address";
import { useStore } from "../state/store";
import { Failure, useAction } from "../ui/action";
import { count, counted, fileSize, percent } from "../ui/format";
import { Warnings } from "./Contents";
import { DropTarget } from "./DropTarget";
import { currentImport, endImport, type FileImport } from "./file-import";
import { ImportForm } from "./ImportForm";

function Progress({ label, share }: { label: string; share: number | null }) {
  return (
    <div class="progress">
      <span role="status">{label}</span>
      <span class="muted">{share !== null && percent(share)}</span>
      {share === null ? (
        <progress key="unknown" aria-label={label} />
      ) : (
        <progress aria-label={label} value={share} />
      )}
    </div>
  );
}

/** Opens the session, and stays only if there is more to tell than that. */
function Outcome({ upload, close }: { upload: Upload; close: () => void }) {
  const { accepted, duplicates, warnings, session } = upload;
  useEffect(() => {
    location.hash = linkTo({ session: session ?? undefined });
    if (duplicates === 0 && warnings.length === 0) close();
  }, []);
  return (
    <>
      <p role="status">
        Imported {counted(accepted, "record")} into {session}.
        {duplicates > 0 && ` It had ${count(duplicates)} of the file’s already.`}
      </p>
      <Warnings warnings={warnings} />
    </>
  );
}

/** Not modal: alerts and the stop buttons must stay in reach through a long upload. */
function ImportCard({ job, taken }: { job: FileImport; taken: string[] }) {
  const [sent, upload, failure] = [useStore(job.sent), useStore(job.upload), useStore(job.failure)];
  const ending = useAction();
  const close = () => ending.run(() => endImport(job));
  const card = useRef<HTMLElement>(null);
  useEffect(() => card.current?.focus(), []);
  const done = upload?.status === "done";
  const open = upload?.contents && !done;
  return (
    <section ref={card} class="import" role="dialog" aria-label="Import" tabIndex={-1}>
      <header>
        <h2>{job.file.name}</h2>
        <span class="muted">{fileSize(job.file.size)}</span>
        <button type="button" aria-busy={ending.busy} onClick={close}>
          {job.busy || open ? "Cancel" : "Close"}
        </button>
      </header>
      {!upload && !failure && <Progress label="Uploading" share={sent} />}
      {upload?.status === "inspecting" && <Progress label="Reading" share={upload.progress} />}
      {upload?.status === "importing" && <Progress label="Importing" share={upload.progress} />}
      {open && <ImportForm {...{ job, upload, taken }} />}
      {done && <Outcome upload={upload} close={close} />}
      <Failure detail={ending.failure ?? failure ?? (open ? null : upload?.failure)} />
    </section>
  );
}

/** Takes a file from anywhere on the page into a session. `taken` are the sessions' names. */
export function Importer({ taken }: { taken: string[] }) {
  const job = useStore(currentImport);
  return (
    <>
      {job && <ImportCard key={job} job={job} taken={taken} />}
      <DropTarget />
    </>
  );
}
