import type { Session, User } from "../api/types";
import { FirstSteps } from "../panels/FirstSteps";
import { TopBar } from "../panels/TopBar";
import { linkTo } from "../state/address";
import { useStationTime } from "../state/clock";
import { mayOperate } from "../state/login";
import { type SessionList, titleOf } from "../state/session-list";
import { Failure } from "../ui/action";
import { age, count } from "../ui/format";
import { useTitle } from "../ui/use-title";

function SessionTable({ sessions }: { sessions: Session[] }) {
  const now = useStationTime();
  return (
    <table class="listing">
      <thead>
        <tr>
          <th>Session</th>
          <th>Rovers</th>
          <th>Records</th>
          <th>Last heard</th>
        </tr>
      </thead>
      <tbody>
        {sessions.map((session) => (
          <tr key={session.name}>
            <td>
              <a href={linkTo({ session: session.name })}>{titleOf(session)}</a>
              {session.title && <span class="muted">{session.name}</span>}
            </td>
            <td>{count(session.summary.rovers)}</td>
            <td>{count(session.summary.records)}</td>
            <td>{age(session.summary.heard_at, now)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SessionsPage({ user, list }: { user: User; list: SessionList }) {
  const { sessions, failure } = list;
  useTitle("Sessions");
  return (
    <>
      <TopBar user={user} />
      <main class="sheet">
        <h1>Sessions</h1>
        <Failure detail={failure} />
        {sessions && sessions.length > 0 && <SessionTable sessions={sessions} />}
        {sessions?.length === 0 && (
          <div class="card">
            <h2>No sessions yet</h2>
            <p>A session appears here as soon as a rover sends something.</p>
            {mayOperate(user) && <p>Or drop a log or a session’s archive on this page.</p>}
            <FirstSteps session="first" />
          </div>
        )}
      </main>
    </>
  );
}
