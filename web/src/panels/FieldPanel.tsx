// Which hyperparameters explain a field's samples, now and as the samples came in.
import { type Candidate, fetchPosterior, type Posterior } from "../api/fields";
import { chooseField } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useSolved } from "../state/use-solved";
import { Failure } from "../ui/action";
import { count, counted, percent, significant } from "../ui/format";
import { Panel } from "../ui/Panel";

const LISTED = 4;

/** With its position, which names its column of the history. */
type Placed = Candidate & { index: number };

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** The probability of some candidates together: against the count of samples, then at present. */
function Shares({ group, posterior }: { group: Placed[]; posterior: Posterior }) {
  const now = sum(group.map(({ probability }) => probability));
  const past = posterior.history.map((row) => {
    const then = sum(group.map(({ index }) => row[`p${index}`] ?? 0));
    return `${row.samples},${1 - then}`;
  });
  const [first, last] = [
    posterior.history[0]?.samples ?? 0,
    posterior.history.at(-1)?.samples ?? 0,
  ];
  return (
    <>
      <td>
        <svg viewBox={`0 0 ${last || 1} 1`} preserveAspectRatio="none" aria-hidden="true">
          <polygon points={`${first},1 ${past.join(" ")} ${last},1`} />
          <polyline points={past.join(" ")} />
        </svg>
      </td>
      <td>
        <div class="share" style={{ "--share": percent(now) }}>
          {percent(now)}
        </div>
      </td>
    </>
  );
}

function Candidates({ posterior }: { posterior: Posterior }) {
  const ranked = posterior.candidates
    .map((candidate, index) => ({ ...candidate, index }))
    .sort((a, b) => b.probability - a.probability);
  const others = ranked.slice(LISTED);
  return (
    <table>
      <thead>
        <tr>
          <th title="How far apart two places are when their values have little in common">
            Length
          </th>
          <th title="The field's standard deviation about its mean">Sigma</th>
          <th title="The standard deviation of a sample's error">Noise</th>
          <th title="The probability, from 0 to 100%, as the samples came in">History</th>
          <th>Probability</th>
        </tr>
      </thead>
      <tbody>
        {ranked.slice(0, LISTED).map((one) => (
          <tr key={one.index} title={`κ ${significant(one.kappa)}, α ${one.alpha}`}>
            <td>{significant(one.length)} m</td>
            <td>{significant(one.sigma)}</td>
            <td>{significant(one.noise)}</td>
            <Shares group={[one]} posterior={posterior} />
          </tr>
        ))}
        {others.length > 0 && (
          <tr>
            <td colSpan={3} class="muted">
              {counted(others.length, "other")}
            </td>
            <Shares group={others} posterior={posterior} />
          </tr>
        )}
      </tbody>
      <tfoot>
        <tr>
          <td colSpan={3} />
          <td>
            <div class="ends">
              <span>0</span> <span>{count(posterior.samples)}</span>
            </div>
          </td>
          <td>{posterior.samples === 1 ? "sample" : "samples"}</td>
        </tr>
      </tfoot>
    </table>
  );
}

function FieldChoice({ field, fields }: { field: string; fields: string[] }) {
  if (fields.length === 1) return <span class="muted">{field}</span>;
  return (
    <select
      aria-label="Field on show"
      value={field}
      onChange={(event) => chooseField(event.currentTarget.value)}
    >
      {fields.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

export function FieldPanel(props: { session: LiveSession; field: string; fields: string[] }) {
  const { session, field, fields } = props;
  const { value: posterior, failure } = useSolved(
    session,
    (signal) => fetchPosterior(session.name, field, session.at.value, signal),
    [field],
  );
  return (
    <Panel title="Field" kind="posterior" aside={<FieldChoice {...{ field, fields }} />}>
      <Failure detail={failure} />
      {posterior && <Candidates posterior={posterior} />}
      {!posterior && !failure && <p class="muted">Solving…</p>}
    </Panel>
  );
}
