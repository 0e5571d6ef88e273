import { useRef, useState } from "preact/hooks";
import { API_ROOT, roverPath } from "../api/http";

function Command({ purpose, text }: { purpose: string; text: string }) {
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

/** Commands that put data into `session`, ready to paste. */
export function FirstSteps({ session }: { session: string }) {
  const curl = [
    'curl -H "Authorization: Bearer $CAIRN_TOKEN"',
    `-d '{"t": 0, "pose": {"x": 1, "y": 2}}'`,
    `${location.origin}${API_ROOT}${roverPath(session, "r1")}/telemetry`,
  ].join(" \\\n  ");
  return (
    <>
      <p class="muted">
        Set <code>CAIRN_TOKEN</code> to an operator’s or admin’s token, then:
      </p>
      <Command purpose="Send a record" text={curl} />
      <Command
        purpose="Or import a log"
        text={`cairn import FILE --session ${session} --rover r1 --url ${location.origin}`}
      />
    </>
  );
}
