import type { Session, User } from "../api/types";
import "../compare/compare.css";
import { Findings } from "../compare/Findings";
import { type CameraStore, useCamera } from "../map/camera";
import { PlainMap } from "../map/PlainMap";
import { LinkBadge } from "../panels/LinkStatus";
import { TopBar } from "../panels/TopBar";
import { amendAddress, linkTo } from "../state/address";
import { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { useOwned } from "../state/use-owned";
import { useTitle } from "../ui/use-title";

interface SideProps {
  label: string;
  session: LiveSession;
  sessions: Session[];
  camera: CameraStore;
  choose: (name: string) => void;
}

function Side({ label, session, sessions, camera, choose }: SideProps) {
  const link = useStore(session.link);
  const names = new Set([...sessions.map(({ name }) => name), session.name]);
  return (
    <div class="compare-side">
      <header>
        <select
          aria-label={label}
          value={session.name}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {[...names].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {link !== "live" && <LinkBadge link={link} />}
        {link !== "gone" && <a href={linkTo({ session: session.name })}>Open</a>}
      </header>
      {useStore(session.description) ? (
        <PlainMap key={session.name} {...{ session, camera }} />
      ) : (
        <p class="empty">
          {link === "gone"
            ? `There is no session “${session.name}”. Choose another above.`
            : "Loading the map…"}
        </p>
      )}
    </div>
  );
}

/** The address's `session` beside its `compare`. */
export function ComparePage(props: {
  left: string;
  right: string;
  user: User;
  sessions: Session[];
}) {
  const { user, sessions } = props;
  const left = useOwned((signal) => new LiveSession(props.left, signal), [props.left]);
  const right = useOwned((signal) => new LiveSession(props.right, signal), [props.right]);
  const camera = useCamera();
  const found = [useStore(left.description), useStore(right.description)].every(Boolean);
  useTitle(`${left.name} and ${right.name}`);
  return (
    <>
      <TopBar user={user} />
      <main class="sheet compare">
        <h1>Compare sessions</h1>
        <div class="compare-pair compare-maps">
          <Side
            label="Left session"
            session={left}
            choose={(session) => amendAddress({ session }, { replace: false })}
            {...{ sessions, camera }}
          />
          <Side
            label="Right session"
            session={right}
            choose={(compare) => amendAddress({ compare }, { replace: false })}
            {...{ sessions, camera }}
          />
        </div>
        {found && <Findings {...{ left, right }} />}
      </main>
    </>
  );
}
