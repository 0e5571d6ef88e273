import type { Diagnosis } from "../api/types";
import { chooseView } from "../state/address";
import { percent } from "../ui/format";
import { Panel } from "../ui/Panel";

/** Each node's likeliest state. What is inferred comes before what is observed. */
export function NetworkSummary({ diagnosis }: { diagnosis: Diagnosis }) {
  const { name, marginals, evidence, impossible } = diagnosis;
  const rows = Object.entries(impossible ? {} : marginals)
    .map(([node, states]) => {
      const [state, share] = Object.entries(states).reduce((a, b) => (b[1] > a[1] ? b : a));
      return { node, state, share, observed: Object.hasOwn(evidence, node) };
    })
    .sort((a, b) => Number(a.observed) - Number(b.observed));
  const graph = (
    <button type="button" class="plain" onClick={() => chooseView("network")}>
      Show the graph
    </button>
  );
  return (
    <Panel title={`Beliefs of ${name}`} kind="beliefs" aside={graph}>
      {impossible && <p class="failure">The network holds the latest telemetry impossible.</p>}
      <dl>
        {rows.map(({ node, state, share, observed }) => (
          <div key={node}>
            <dt>{node}</dt>
            <dd>{state}</dd>
            <dd class="muted">{observed ? "observed" : percent(share)}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
