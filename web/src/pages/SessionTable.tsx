import { SEVERITY_LOOKS } from "../alerts/words";
import { deleteSession } from "../api/descriptions";
import type { Session, User } from "../api/types";
import { linkTo } from "../state/address";
import { useStationTime } from "../state/clock";
import { mayOperate } from "../state/login";
import { titleOf } from "../state/session-list";
import { Badge } from "../ui/Badge";
import { age, count, counted } from "../ui/format";
import { type Attention, useAttention } from "./attention";
import { RemoveButton, Table } from "./listing";

const HEADINGS = ["Session", "Rovers", "Records", "Last heard", "Needs attention"];

function Need({ attention }: { attention?: Attention }) {
  const gravest = attention?.alerts[0];
  if (!gravest) return <span class="muted">{attention ? "No" : "–"}</span>;
  const look = SEVERITY_LOOKS[gravest.severity];
  const number = `${attention.more ? "over " : ""}${counted(attention.alerts.length, "alert")}`;
  return <Badge {...look} label={`${look.label}: ${number}`} />;
}

function Row(props: {
  user: User;
  session: Session;
  attention?: Attention;
  remove: () => Promise<void>;
}) {
  const { user, session, attention, remove } = props;
  const { name, summary } = session;
  return (
    <tr>
      <td>
        <a href={linkTo({ session: name })}>{titleOf(session)}</a>
        {session.title && <span class="muted">{name}</span>}
      </td>
      <td>{count(summary.rovers)}</td>
      <td>{count(summary.records)}</td>
      <td>{age(summary.heard_at, useStationTime())}</td>
      <td>
        <Need attention={attention} />
      </td>
      {mayOperate(user) && (
        <td class="row-actions">
          <a href={linkTo({ page: "setup", session: name })}>Set up</a>
          <RemoveButton
            {...{ user, name, remove }}
            noun="session"
            warning={`Its ${counted(summary.records, "record")}, maps and alerts go with it.`}
          />
        </td>
      )}
    </tr>
  );
}

/** Those that need attention come first. */
export function SessionTable(props: { user: User; sessions: Session[]; refresh: () => void }) {
  const { user, sessions, refresh } = props;
  const attention = useAttention(sessions);
  const calm = ({ name }: Session) => Number(!attention?.get(name)?.alerts.length);
  return (
    <Table headings={HEADINGS} actions={mayOperate(user)}>
      {[...sessions]
        .sort((a, b) => calm(a) - calm(b))
        .map((session) => (
          <Row
            key={session.name}
            {...{ user, session }}
            attention={attention?.get(session.name)}
            remove={() => deleteSession(session.name).then(refresh)}
          />
        ))}
    </Table>
  );
}
