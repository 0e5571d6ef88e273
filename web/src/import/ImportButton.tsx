import { useRef } from "preact/hooks";
import { useStore } from "../state/store";
import { beginImport, currentImport } from "./file-import";

export function ImportButton({ label = "Import…" }: { label?: string }) {
  const picker = useRef<HTMLInputElement>(null);
  const picked = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    if (input.files?.[0]) beginImport(input.files[0]);
    // Or the same file could not be picked twice.
    input.value = "";
  };
  return (
    <>
      <button
        type="button"
        title="Import a log or a session’s archive, or drop one on the page"
        disabled={useStore(currentImport) !== null}
        onClick={() => picker.current?.click()}
      >
        {label}
      </button>
      <input ref={picker} type="file" hidden onChange={picked} />
    </>
  );
}
