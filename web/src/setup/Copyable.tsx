import { useRef, useState } from "preact/hooks";

export function Copyable({ purpose, text }: { purpose: string; text: string }) {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState(false);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      // Plain HTTP has no clipboard, so the text is made ready for Ctrl-C.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  };
  return (
    <figure class="command">
      <figcaption>
        {purpose}
        <button
          type="button"
          class="plain"
          onClick={() => void copy()}
          onBlur={() => setCopied(false)}
        >
          {copied ? "Copied" : "Copy"}
        </button>
      </figcaption>
      <pre>
        <code ref={code}>{text}</code>
      </pre>
    </figure>
  );
}
