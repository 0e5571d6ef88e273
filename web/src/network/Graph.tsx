import { useMemo, useRef, useState } from "preact/hooks";
import type { Marginals, Network, NodeKind } from "../api/types";
import { capitalised, count } from "../ui/format";
import { Icon } from "../ui/Icon";
import { type Layout, layOut, NODE_WIDTH } from "./layout";
import { type Finding, FINDINGS, heightOf, NodeCard } from "./NodeCard";
import { Pane } from "./Pane";

const KINDS: NodeKind[] = ["bus", "ability", "classification", "data"];
const MOST_NODES = 1000;
/** With more nodes than this, one is hard to find by eye. */
const FEW_NODES = 20;

interface Props {
  network: Network;
  marginals: Marginals | null;
  findings: ReadonlyMap<string, Finding>;
  toggle?: (node: string, state: string) => void;
}

function Edges({ layout, traced }: { layout: Layout; traced?: string }) {
  const touching = layout.edges.filter(({ from, to }) => from === traced || to === traced);
  return (
    <svg class="edges" width={layout.width} height={layout.height} aria-hidden="true">
      <path d={layout.edges.map(({ outline }) => outline).join("")} />
      <path class="traced" d={touching.map(({ outline }) => outline).join("")} />
    </svg>
  );
}

function Legend({ supposable }: { supposable: boolean }) {
  const marks = supposable ? Object.values(FINDINGS) : [FINDINGS.observed];
  return (
    <ul aria-label="Legend">
      {KINDS.map((kind) => (
        <li key={kind} class={`kind kind-${kind}`}>
          {capitalised(kind)}
        </li>
      ))}
      {marks.map(({ label, icon }) => (
        <li key={label}>
          <Icon name={icon} />
          {label}
        </li>
      ))}
    </ul>
  );
}

function NodeFinder({ network, show }: { network: Network; show: (node: string) => void }) {
  const names = network.nodes.map(({ name }) => name);
  names.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return (
    <select aria-label="Find a node" onChange={(event) => show(event.currentTarget.value)}>
      <option value="">Find a node…</option>
      {names.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Drawing({ network, marginals, findings, toggle }: Props) {
  const layout = useMemo(() => layOut(network.nodes, heightOf), [network]);
  const [traced, trace] = useState<string | undefined>(undefined);
  const nodes = useRef<HTMLDivElement>(null);
  const show = (name: string) => {
    const index = layout.boxes.findIndex(({ node }) => node.name === name);
    nodes.current?.children[index]?.scrollIntoView({ block: "center", inline: "center" });
    trace(name);
  };
  return (
    <>
      <Pane label={`Graph of ${network.name}. Arrow keys scroll.`} content={layout}>
        <Edges layout={layout} traced={traced} />
        <div ref={nodes}>
          {layout.boxes.map(({ node, x, y, height }) => (
            <div
              key={node.name}
              class={node.name === traced ? "place traced" : "place"}
              style={{
                left: `${x}px`,
                top: `${y}px`,
                width: `${NODE_WIDTH}px`,
                height: `${height}px`,
              }}
              onPointerEnter={() => trace(node.name)}
              onPointerLeave={() => trace(undefined)}
              onFocusIn={() => trace(node.name)}
              onFocusOut={() => trace(undefined)}
            >
              <NodeCard
                {...{ node, toggle }}
                marginal={marginals?.[node.name]}
                finding={findings.get(node.name)}
              />
            </div>
          ))}
        </div>
      </Pane>
      <footer>
        <Legend supposable={Boolean(toggle)} />
        {network.nodes.length > FEW_NODES && <NodeFinder network={network} show={show} />}
      </footer>
    </>
  );
}

export function Graph(props: Props) {
  const size = props.network.nodes.length;
  if (size <= MOST_NODES) return <Drawing {...props} />;
  return (
    <p class="empty">
      It has {count(size)} nodes, and the console draws up to {count(MOST_NODES)}.
    </p>
  );
}
