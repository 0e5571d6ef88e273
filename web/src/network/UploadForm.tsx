import { useState } from "preact/hooks";
import { storeNetwork } from "../api/networks";
import { checkName, nameAfter } from "../state/address";
import { Failure, useAction } from "../ui/action";
import { counted } from "../ui/format";

/** `taken` are the names in use, and `stored` hears of each success. */
export function UploadForm({ taken, stored }: { taken: string[]; stored: () => void }) {
  const [file, setFile] = useState<File | undefined>(undefined);
  const [name, setName] = useState("");
  const [outcome, setOutcome] = useState("");
  const { busy, failure, run } = useAction();
  const choose = (chosen?: File) => {
    setFile(chosen);
    if (chosen) setName(nameAfter(chosen.name));
  };
  const upload = async (form: HTMLFormElement) => {
    setOutcome("");
    if (!file) return;
    checkName(name);
    const { nodes } = await storeNetwork(name, file);
    setOutcome(`Stored ${name}, with ${counted(nodes, "node")}.`);
    form.reset();
    setName("");
    stored();
  };
  const submit = (event: Event) => {
    event.preventDefault();
    run(() => upload(event.target as HTMLFormElement));
  };
  return (
    <form class="card upload" onSubmit={submit}>
      <h2>Add a network</h2>
      <div>
        <label>
          File: BIF, XMLBIF, XBN or JSON
          <input
            type="file"
            required
            onChange={(event) => choose(event.currentTarget.files?.[0])}
          />
        </label>
        <label>
          Name
          <input required value={name} onInput={(event) => setName(event.currentTarget.value)} />
        </label>
        <button class="primary" aria-busy={busy}>
          {taken.includes(name) ? "Replace" : "Upload"}
        </button>
      </div>
      <p role="status">{outcome}</p>
      <Failure detail={failure} />
    </form>
  );
}
