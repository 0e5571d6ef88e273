import { useState } from "preact/hooks";
import { fetchTokens, type IssuedToken, issueToken, revokeToken, type Token } from "../api/tokens";
import type { User } from "../api/types";
import { Copyable } from "../setup/Copyable";
import { ChoiceField, TextField } from "../setup/fields";
import { Form } from "../setup/Form";
import { Loaded } from "../setup/Loaded";
import { uplinkLine } from "../setup/uplink-line";
import { useForm } from "../setup/use-form";
import { mayAdminister } from "../state/login";
import { capitalised, utcDate } from "../ui/format";
import { RemoveButton, Sheet, Table, useListing } from "./listing";

const ROLES = { viewer: "Viewer", operator: "Operator", admin: "Admin", rover: "Rover" };

const POWERS: Record<string, string> = {
  viewer: "Sees and exports everything.",
  operator: "Also commands and sets up.",
  admin: "Also deletes, and issues tokens.",
  rover: "Sends one rover’s records.",
};

function TokenTable({
  user,
  tokens,
  refresh,
}: {
  user: User;
  tokens: Token[];
  refresh: () => void;
}) {
  if (tokens.length === 0)
    return <p class="empty">No token has been issued. Give each person and rover their own.</p>;
  return (
    <Table headings={["Token", "Role", "Issued (UTC)"]} actions>
      {tokens.map(({ id, name, role, session, rover, created_at }) => (
        <tr key={id}>
          <td>
            <strong>{name}</strong>
            {rover && (
              <p class="muted">
                For {rover} in {session}
              </p>
            )}
          </td>
          <td>{capitalised(role)}</td>
          <td>{utcDate(created_at)}</td>
          <td>
            <RemoveButton
              {...{ user, name }}
              verb="Revoke"
              noun="token"
              warning="Whoever uses it is shut out at once."
              remove={() => revokeToken(id).then(refresh)}
            />
          </td>
        </tr>
      ))}
    </Table>
  );
}

function Secret({ issued: { name, token, session, rover, created_at } }: { issued: IssuedToken }) {
  return (
    <>
      <Copyable purpose={`The token of ${name}. Keep it now: it is shown only once`} text={token} />
      {session && rover ? (
        <Copyable
          purpose="Send a record from the rover"
          text={uplinkLine(session, rover, token, created_at)}
        />
      ) : (
        <Copyable
          purpose="A link that signs in with it"
          text={`${location.origin}/#signin=${token}`}
        />
      )}
    </>
  );
}

function IssueForm({ issued }: { issued: (token: IssuedToken) => void }) {
  const form = useForm({ role: "viewer" }, async ({ name, role, session, rover }) => {
    issued(await issueToken({ name, role, ...(role === "rover" && { session, rover }) }));
    form.set("name", undefined);
  });
  const role = String(form.get("role"));
  return (
    <Form form={form} label="Issue a token" action="Issue" inline>
      <TextField form={form} member="name" label="Name" hint="Shown beside what its holder does." />
      <ChoiceField form={form} member="role" label="Role" options={ROLES} hint={POWERS[role]} />
      {role === "rover" && <TextField form={form} member="session" label="Session" />}
      {role === "rover" && <TextField form={form} member="rover" label="Rover" />}
    </Form>
  );
}

function Tokens({ user }: { user: User }) {
  const listing = useListing(fetchTokens);
  const [issued, setIssued] = useState<IssuedToken | null>(null);
  const show = (token: IssuedToken) => {
    setIssued(token);
    listing.refresh();
  };
  return (
    <>
      <section class="card">
        <h2>Issue a token</h2>
        <IssueForm issued={show} />
        {issued && <Secret issued={issued} />}
      </section>
      <Loaded subject="the tokens" fetched={listing}>
        {(tokens) => <TokenTable {...{ user, tokens }} refresh={listing.refresh} />}
      </Loaded>
    </>
  );
}

export function TokensPage({ user }: { user: User }) {
  return (
    <Sheet user={user} title="Tokens">
      {mayAdminister(user) ? (
        <Tokens user={user} />
      ) : (
        <p class="empty">Only an admin sees and issues tokens. Ask one for the token you need.</p>
      )}
    </Sheet>
  );
}
