import { API_ROOT, roverPath } from "../api/http";
import { Copyable } from "../setup/Copyable";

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
      <Copyable purpose="Send a record" text={curl} />
      <Copyable
        purpose="Or import a log"
        text={`cairn import FILE --session ${session} --rover r1 --url ${location.origin}`}
      />
    </>
  );
}
