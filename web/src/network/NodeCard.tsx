import { useState } from "preact/hooks";
import type { NetworkNode } from "../api/types";
import { percent } from "../ui/format";
import { Icon } from "../ui/Icon";

/** With more states than this, a node is a histogram. */
const MOST_ROWS = 6;
/** Pixels, as in styles/node.css. */
const HEIGHTS = { frame: 46, row: 20, histogram: 78 };

export const heightOf = ({ states }: NetworkNode) =>
  HEIGHTS.frame + (states.length > MOST_ROWS ? HEIGHTS.histogram : states.length * HEIGHTS.row);

/** A state that is taken as given: by the rover's word, or by the user's. */
export interface Finding {
  state: string;
  source: "observed" | "supposed";
}

export const FINDINGS = {
  observed: { label: "Observed", icon: "eye" },
  supposed: { label: "What if", icon: "pin" },
} as const;

interface Props {
  node: NetworkNode;
  marginal?: Record<string, number>;
  finding?: Finding;
  /** Absent where no evidence can be set. */
  toggle?: (node: string, state: string) => void;
}

/** Rounding must not pass the unlikely off as impossible, nor the likely as certain. */
function chance(p: number | undefined) {
  if (p === undefined) return "–";
  if (p > 0 && p < 0.005) return "<1%";
  return p >= 0.995 && p < 1 - 1e-9 ? ">99%" : percent(p);
}

interface StateProps extends Props {
  state: string;
  /** The probability that fills the bar. */
  full: number;
  /** In a histogram: whether the caption names it, and how to ask for that. */
  named?: boolean;
  point?: (state?: string) => void;
}

function State(props: StateProps) {
  const { node, marginal, finding, toggle, state, full, named, point } = props;
  const p = marginal?.[state];
  const source = finding?.state === state ? finding.source : undefined;
  const shared = {
    class: `state ${source ?? ""} ${named ? "named" : ""}`,
    title: `${state}: ${chance(p)}`,
    onPointerEnter: () => point?.(state),
    onPointerLeave: () => point?.(),
  };
  const content = (
    <>
      <span class="bar" style={{ "--share": String((p ?? 0) / full) }} />
      {source && <Icon name={FINDINGS[source].icon} />}
      <span class="name">{state}</span> <span class="chance">{chance(p)}</span>
    </>
  );
  if (!toggle) return <div {...shared}>{content}</div>;
  return (
    <button
      {...shared}
      type="button"
      aria-pressed={source === "supposed"}
      onClick={() => toggle(node.name, state)}
      onFocus={() => point?.(state)}
      onBlur={() => point?.()}
    >
      {content}
    </button>
  );
}

/** Its caption names the state that is pointed at, or else the given or likeliest one. */
function Histogram(props: Props) {
  const { node, marginal, finding } = props;
  const [pointed, point] = useState<string | undefined>(undefined);
  const peak = Math.max(...Object.values(marginal ?? {}), Number.MIN_VALUE);
  const named =
    pointed ?? finding?.state ?? node.states.find((state) => marginal?.[state] === peak);
  return (
    <>
      <p class="caption">
        <span class="name">{named}</span>
        <span class="chance">{chance(named === undefined ? named : marginal?.[named])}</span>
      </p>
      <div class="histogram">
        {node.states.map((state) => (
          <State
            key={state}
            {...props}
            state={state}
            full={peak}
            named={state === named}
            point={point}
          />
        ))}
      </div>
      <p class="ends" aria-hidden="true">
        <span>{node.states[0]}</span>
        <span>{node.states.at(-1)}</span>
      </p>
    </>
  );
}

export function NodeCard(props: Props) {
  const { node, finding } = props;
  const causes = node.parents.length > 0 ? `, which depends on ${node.parents.join(", ")}` : "";
  return (
    <div
      class={`node kind-${node.kind} ${finding?.source ?? ""}`}
      role="group"
      aria-label={node.name}
    >
      <header title={node.name + causes}>
        <strong>{node.name}</strong>
        <span>{node.kind}</span>
        {finding && <em>{FINDINGS[finding.source].label}</em>}
      </header>
      {node.states.length > MOST_ROWS ? (
        <Histogram {...props} />
      ) : (
        node.states.map((state) => <State key={state} {...props} state={state} full={1} />)
      )}
    </div>
  );
}
