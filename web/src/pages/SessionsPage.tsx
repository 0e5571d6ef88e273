import { createDescribed } from "../api/descriptions";
import type { Session, User } from "../api/types";
import { ImportButton } from "../import/ImportButton";
import { FirstSteps } from "../panels/FirstSteps";
import { TextField } from "../setup/fields";
import { Form } from "../setup/Form";
import { Loaded } from "../setup/Loaded";
import { nameIn, useForm } from "../setup/use-form";
import { linkTo } from "../state/address";
import { mayAdminister, mayOperate } from "../state/login";
import type { SessionList } from "../state/session-list";
import { Sheet } from "./listing";
import { SessionTable } from "./SessionTable";

function NewSession() {
  const form = useForm({}, async (draft) => {
    const name = nameIn(draft, "name");
    await createDescribed("/sessions", name, {});
    location.hash = linkTo({ page: "setup", session: name });
  });
  return (
    <Form form={form} label="Create a session" action="Create" inline>
      <TextField
        form={form}
        member="name"
        label="Name of the session"
        hint="Letters, digits, - and _."
      />
    </Form>
  );
}

function WaysIn() {
  return (
    <div class="ways-in">
      <section class="card">
        <h2>Connect your rover</h2>
        <p class="muted">
          Create a session for the outing. Next you describe the rover, and get a command that sends
          its first record.
        </p>
        <NewSession />
      </section>
      <section class="card">
        <h2>Or bring a log</h2>
        <p class="muted">
          Drop a ROS bag, MCAP, CSV or NDJSON file, or a session’s archive, anywhere on this page.
          You see what it holds before anything is stored.
        </p>
        <div>
          <ImportButton label="Choose a file…" />
        </div>
      </section>
    </div>
  );
}

function CompareLink({ sessions: [one, other] }: { sessions: Session[] }) {
  if (!one || !other) return null;
  return (
    <p>
      <a href={linkTo({ session: one.name, compare: other.name })}>Compare two sessions</a>
    </p>
  );
}

export function SessionsPage({ user, list }: { user: User; list: SessionList }) {
  const { sessions, failure, refresh } = list;
  const operating = mayOperate(user);
  return (
    <Sheet user={user} title="Sessions">
      <Loaded subject="the sessions" fetched={{ value: sessions, failure }}>
        {(sessions) =>
          sessions.length > 0 ? (
            <>
              <SessionTable {...{ user, sessions, refresh }} />
              <CompareLink sessions={sessions} />
            </>
          ) : (
            <p class="empty">
              No sessions yet. One appears here as soon as a rover sends something
              {operating ? "." : ", or an operator creates it."}
            </p>
          )
        }
      </Loaded>
      {operating && <WaysIn />}
      {mayAdminister(user) && (
        <p class="muted">
          To let a colleague in, <a href={linkTo({ page: "tokens" })}>issue a token</a>.
        </p>
      )}
      {operating && sessions?.length === 0 && (
        <section class="card">
          <h2>Or start from a terminal</h2>
          <FirstSteps session="first" />
        </section>
      )}
    </Sheet>
  );
}
