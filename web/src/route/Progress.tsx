// Where along its route a rover is: P(τ), and what the last search made of it.
import type { Belief } from "../api/routes";
import type { Initialisation, Tracking } from "../api/types";
import { fixed, percentIfKnown } from "../ui/format";
import { Icon } from "../ui/Icon";

const OUTCOMES: Record<Initialisation, string> = {
  peak: "found one clear place",
  wide: "found one stretch, but no exact place",
  ambiguous: "found several places that look alike",
  flat: "found nowhere that fits",
};

/** A closed outline, one unit wide and high, that reaches the top at its peak. */
function histogram(shares: number[]) {
  const peak = Math.max(...shares) || 1;
  const steps = shares.map((share, index) => `V${1 - share / peak}H${(index + 1) / shares.length}`);
  return `M0 1${steps.join("")}V1`;
}

/** A likelihood ratio, which may lie anywhere among hundreds of decades. */
function ratio(value: number | null) {
  if (value === null) return "–";
  const plain = value === 0 || (value >= 0.01 && value < 1000);
  return plain
    ? fixed(value, value < 10 ? 2 : 0)
    : value.toExponential(0).replace("+", "").replace("-", "−");
}

function standingOf({ lost, tau }: Tracking) {
  if (lost) return { label: "Lost", tone: "danger", icon: "stop" } as const;
  if (tau === null) return { label: "Searching", tone: "quiet", icon: "wait" } as const;
  return { label: "Tracking", tone: "good", icon: "eye" } as const;
}

function Distribution({ tracking, belief }: { tracking: Tracking; belief: Belief | null }) {
  return (
    <figure class="p-tau">
      <svg
        viewBox="0 0 1 1"
        preserveAspectRatio="none"
        role="img"
        aria-label="The probability of each part of the route, now and at the last search"
      >
        {belief && tracking.tau !== null && (
          <>
            <path class="now" d={histogram(belief.p_tau)} />
            <path class="initial" d={histogram(belief.p_tau_initial)} />
          </>
        )}
      </svg>
      <figcaption class="muted">
        <span>0 s</span>
        <span class="key now">P(τ) now</span>
        <span class="key initial">Last search</span>
        <span>{fixed(tracking.duration, 0)} s</span>
      </figcaption>
    </figure>
  );
}

export function Progress({ tracking, belief }: { tracking: Tracking; belief: Belief | null }) {
  const { tau, initialisation, matched, q1, q2 } = tracking;
  const { label, tone, icon } = standingOf(tracking);
  const facts = { Matched: percentIfKnown(matched), Q1: ratio(q1), Q2: ratio(q2) };
  return (
    <section class="rover-facts progress" aria-label="Along the route">
      <header>
        <h3>Along the route</h3>
        {tau !== null && <span class="muted">τ = {fixed(tau, 1)} s</span>}
        <span class={`badge ${tone}`}>
          <Icon name={icon} />
          {label}
        </span>
      </header>
      <Distribution {...{ tracking, belief }} />
      <p>
        {initialisation
          ? `The last search ${OUTCOMES[initialisation]}.`
          : "No landmark has been seen yet."}
      </p>
      <dl>
        {Object.entries(facts).map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
