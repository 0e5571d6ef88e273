import { useEffect, useState } from "preact/hooks";
import { beginImport, currentImport } from "./file-import";

const NOTICE_MS = 5000;

/** A file input takes its own drops. */
const isOurs = ({ dataTransfer, target }: DragEvent) =>
  dataTransfer?.types.includes("Files") &&
  !(target instanceof HTMLInputElement && target.type === "file");

function objectionTo({ files, items }: DataTransfer) {
  if (currentImport.value?.busy) return "Wait for the import under way, or cancel it";
  if (files.length > 1) return "Drop one file at a time";
  if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory))
    return "Drop the file inside that folder";
}

/** Makes the whole page take a dropped file. */
export function DropTarget() {
  const [hovering, setHovering] = useState(false);
  const [objection, setObjection] = useState<string | undefined>(undefined);
  useEffect(() => {
    const life = new AbortController();
    const hover = (event: DragEvent) => {
      setHovering(Boolean(isOurs(event)));
      if (isOurs(event)) event.preventDefault();
    };
    const drop = (event: DragEvent) => {
      setHovering(false);
      if (!event.dataTransfer || !isOurs(event)) return;
      event.preventDefault();
      const [file, objection] = [event.dataTransfer.files[0], objectionTo(event.dataTransfer)];
      setObjection(objection);
      if (file && !objection) beginImport(file);
    };
    window.addEventListener("dragover", hover, life);
    window.addEventListener(
      "dragleave",
      (event) => event.relatedTarget ?? setHovering(false),
      life,
    );
    window.addEventListener("drop", drop, life);
    return () => life.abort();
  }, []);
  useEffect(() => {
    const timer = setTimeout(() => setObjection(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [objection]);
  if (!hovering && !objection) return null;
  return (
    <div class={`drop-target ${hovering ? "hovering" : ""}`}>
      {hovering ? <p>Drop a log or a session’s archive</p> : <p role="alert">{objection}</p>}
    </div>
  );
}
