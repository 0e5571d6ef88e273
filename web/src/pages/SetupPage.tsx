import { useState } from "preact/hooks";
import { createDescribed } from "../api/descriptions";
import { sessionPath } from "../api/http";
import type { User } from "../api/types";
import { ConnectRover } from "../setup/ConnectRover";
import { TextField } from "../setup/fields";
import { Form } from "../setup/Form";
import { RoverSettings } from "../setup/RoverSettings";
import { SessionSettings } from "../setup/SessionSettings";
import { nameIn, useForm } from "../setup/use-form";
import { linkTo } from "../state/address";
import { LiveSession } from "../state/live-session";
import { mayOperate } from "../state/login";
import { useStore } from "../state/store";
import { useOwned } from "../state/use-owned";
import { Segments } from "../ui/Segments";
import { Sheet } from "./listing";

function Rovers({ session }: { session: LiveSession }) {
  const rovers = useStore(session.rovers);
  const [chosen, choose] = useState("");
  const rover = rovers.find(({ name }) => name === chosen) ?? rovers[0];
  const form = useForm({}, async (draft) => {
    const name = nameIn(draft, "name");
    await createDescribed(`${sessionPath(session.name)}/rovers`, name, {});
    choose(name);
    form.set("name", undefined);
  });
  const options = rovers.map(({ name }) => ({ label: name, value: name }));
  return (
    <>
      <Form form={form} label="Add a rover" action="Add rover" inline>
        <TextField form={form} member="name" label="New rover" hint="Letters, digits, - and _." />
      </Form>
      {rover && (
        <div class="setup-rovers">
          <h3>Settings of</h3>
          <Segments label="Rover" chosen={rover.name} {...{ options, choose }} />
        </div>
      )}
      {rover && <RoverSettings {...{ session, rover }} />}
    </>
  );
}

function Steps({ session, user }: { session: LiveSession; user: User }) {
  const link = useStore(session.link);
  if (!useStore(session.description))
    return (
      <p class="empty">
        {link === "gone" ? "There is no such session." : "Waiting for the station…"}{" "}
        <a href="#">All sessions</a>
      </p>
    );
  return (
    <>
      <p class="muted">
        Each step can be left for later. To bring in a log, drop it on this page.{" "}
        <a href={linkTo({ session: session.name })}>Open the session</a>
      </p>
      <section class="card">
        <h2>1. Describe a rover</h2>
        <Rovers session={session} />
      </section>
      <section class="card">
        <h2>2. Connect it</h2>
        <ConnectRover {...{ session, user }} />
      </section>
      <section class="card">
        <h2>3. Adjust the session</h2>
        <SessionSettings session={session} />
      </section>
    </>
  );
}

/** Where a new session opens: all that stands between it and a rover's data, in order. */
export function SetupPage({ name, user }: { name: string; user: User }) {
  const session = useOwned((signal) => new LiveSession(name, signal), [name]);
  return (
    <Sheet user={user} title={`Set up ${name}`}>
      {mayOperate(user) ? (
        <Steps key={name} {...{ session, user }} />
      ) : (
        <p class="empty">
          Ask an operator to set it up. <a href={linkTo({ session: name })}>Open the session</a>
        </p>
      )}
    </Sheet>
  );
}
