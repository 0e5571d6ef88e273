import { useState } from "preact/hooks";
import { issueToken } from "../api/tokens";
import type { User } from "../api/types";
import { linkTo } from "../state/address";
import { useStationTime } from "../state/clock";
import type { LiveSession } from "../state/live-session";
import { mayAdminister, mayOperate } from "../state/login";
import { useStore } from "../state/store";
import { Icon } from "../ui/Icon";
import { Copyable } from "./Copyable";
import { TextField } from "./fields";
import { Form } from "./Form";
import { uplinkLine } from "./uplink-line";
import { nameIn, useForm } from "./use-form";

interface Connection {
  rover: string;
  /** Absent if the user may not issue one. */
  token?: string;
  /** When it was made, and how many records the rover had by then. */
  at: number;
  records: number;
}

const recordsOf = (session: LiveSession, rover: string) =>
  session.rover(rover)?.summary.records ?? 0;

function Arrival({ session, connection }: { session: LiveSession; connection: Connection }) {
  const { rover, records } = connection;
  useStore(session.rovers);
  const heard = recordsOf(session, rover) > records;
  return (
    <p class={`form-notice ${heard ? "good" : "quiet"}`} role="status">
      <Icon name={heard ? "check" : "wait"} />
      {heard ? (
        <span>
          {records ? "A new" : "The first"} record from {rover} has come.{" "}
          <a href={linkTo({ session: session.name, rover })}>See it on the map</a>
        </span>
      ) : (
        `Waiting for a record from ${rover}…`
      )}
    </p>
  );
}

function Instructions({ session, connection }: { session: LiveSession; connection: Connection }) {
  const { rover, token, at } = connection;
  return (
    <>
      {token ? (
        <Copyable
          purpose={`The token of ${rover}. Keep it now: it is shown only once`}
          text={token}
        />
      ) : (
        <p>
          Ask an admin of this station for a rover token for <strong>{rover}</strong> in{" "}
          <strong>{session.name}</strong>, and set <code>CAIRN_TOKEN</code> to it. Your own token
          works too.
        </p>
      )}
      <Copyable
        purpose="Send a record from the rover"
        text={uplinkLine(session.name, rover, token ?? "$CAIRN_TOKEN", at)}
      />
      <p class="muted">
        The record is kept. If the rover’s clock does not count from 1970, put its own time in{" "}
        <code>t</code>.
      </p>
      <Arrival {...{ session, connection }} />
    </>
  );
}

function Naming(props: {
  session: LiveSession;
  user: User;
  offered?: string;
  named: (made: Connection) => void;
}) {
  const { session, user, offered, named } = props;
  const at = useStationTime();
  const issuing = mayAdminister(user);
  const form = useForm({ rover: offered }, async (draft) => {
    const rover = nameIn(draft, "rover");
    const grant = { name: rover, role: "rover", session: session.name, rover };
    const token = issuing ? (await issueToken(grant)).token : undefined;
    named({ rover, token, at, records: recordsOf(session, rover) });
  });
  return (
    <Form
      form={form}
      label="Connect a rover"
      action={issuing ? "Issue its token" : "Show the command"}
      inline
    >
      <TextField form={form} member="rover" label="Rover’s name" hint="Letters, digits, - and _." />
    </Form>
  );
}

/** From a rover's name to its first record, which is what adds it to the session. */
export function ConnectRover({ session, user }: { session: LiveSession; user: User }) {
  const [connection, setConnection] = useState<Connection | null>(null);
  const offered = useStore(session.rovers).find(({ summary }) => summary.records === 0)?.name;
  if (!mayOperate(user))
    return <p class="empty">Ask an operator or an admin to connect a rover.</p>;
  if (!connection)
    return <Naming key={offered} {...{ session, user, offered }} named={setConnection} />;
  return (
    <div class="form-column">
      <Instructions {...{ session, connection }} />
      <div>
        <button type="button" onClick={() => setConnection(null)}>
          Connect another
        </button>
      </div>
    </div>
  );
}
