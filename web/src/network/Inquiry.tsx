// A stored network, with the user's own evidence on top of whatever a rover has observed.
import { useState } from "preact/hooks";
import { type Answer, ask, type Evidence, fetchNetwork, type Question } from "../api/networks";
import type { Diagnosis } from "../api/types";
import { address } from "../state/address";
import { useFetched } from "../state/use-fetched";
import { Failure } from "../ui/action";
import { counted } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Graph } from "./Graph";
import type { Finding } from "./NodeCard";

const NOTHING: Evidence = new Map();

function toggled(evidence: Evidence, node: string, state: string) {
  const next = new Map(evidence).set(node, state);
  if (evidence.get(node) === state) next.delete(node);
  return next;
}

const findingsOf = (evidence: Evidence, source: Finding["source"]) =>
  [...evidence].map(([node, state]) => [node, { state, source }] as const);

function liveAnswer({ impossible, marginals }: Diagnosis): Answer {
  if (!impossible) return { marginals };
  return { marginals: null, refusal: "what the rover reports is impossible in this network" };
}

function Supposition(props: { supposed: Evidence; logEvidence?: number; clear: () => void }) {
  const { supposed, logEvidence, clear } = props;
  const listed = [...supposed].map(([node, state]) => `${node} = ${state}`).join(", ");
  return (
    <>
      <Icon name="pin" />
      <strong>What if</strong>
      <span class="clipped" title={listed}>
        {listed}
      </span>
      {logEvidence !== undefined && (
        <span class="muted">P(evidence) = {Math.exp(logEvidence).toPrecision(3)}</span>
      )}
      <button type="button" onClick={clear}>
        Clear what-if
      </button>
    </>
  );
}

function Hint({ live }: { live?: Diagnosis }) {
  const observed = counted(Object.keys(live?.evidence ?? {}).length, "observed node");
  return (
    <>
      <strong>
        {live ? `${address.value.at === undefined ? "Live" : "Then"}: ${live.name}` : "No evidence"}
      </strong>
      <span class="clipped muted">
        {live && `${observed}. `}Click a state to ask what if it were so.
      </span>
    </>
  );
}

interface Props {
  name: string;
  live?: Diagnosis;
  /** Changes when the stored network may have been replaced. */
  revision?: unknown;
}

/** The live answer when `evidence` is null. While `pending`, the answer is to an earlier question. */
function useAnswer({ name, live, revision }: Props, evidence: Question | null) {
  const question = JSON.stringify([evidence && [...evidence], revision]);
  const { value, failure } = useFetched(
    async (signal) => evidence && { question, answer: await ask(name, evidence, signal) },
    [name],
    { revision: question },
  );
  const answer = (evidence && value?.answer) ?? (live && liveAnswer(live));
  return { answer, failure, pending: evidence !== null && value?.question !== question };
}

export function Inquiry(props: Props) {
  const { name, live, revision } = props;
  const [supposed, suppose] = useState(NOTHING);
  const supposing = supposed.size > 0;
  const observed = new Map(Object.entries(live?.evidence ?? {}));
  const outline = useFetched((signal) => fetchNetwork(name, signal), [name], { revision });
  const soft = Object.entries(live?.likelihoods ?? {});
  const question = new Map<string, string | number[]>([...observed, ...soft, ...supposed]);
  const asked = useAnswer(props, live && !supposing ? null : question);
  const { answer, pending } = asked;
  const failure = outline.failure ?? asked.failure;
  return (
    <section class="network" aria-label={`Network ${name}`} aria-busy={pending}>
      <header class={supposing ? "supposing" : undefined}>
        {supposing ? (
          <Supposition
            supposed={supposed}
            logEvidence={answer?.logEvidence}
            clear={() => suppose(NOTHING)}
          />
        ) : (
          <Hint live={live} />
        )}
      </header>
      <Failure detail={failure ?? answer?.refusal} />
      {outline.value && (
        <Graph
          network={outline.value}
          marginals={failure ? null : (answer?.marginals ?? null)}
          findings={
            new Map([...findingsOf(observed, "observed"), ...findingsOf(supposed, "supposed")])
          }
          toggle={(node, state) => suppose(toggled(supposed, node, state))}
        />
      )}
    </section>
  );
}
