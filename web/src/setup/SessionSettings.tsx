import { sessionPath } from "../api/http";
import type { LiveSession } from "../state/live-session";
import { DescriptionForm } from "./DescriptionForm";
import { RescueFields, SessionFields } from "./SessionFields";

/** For operators. */
export function SessionSettings({ session }: { session: LiveSession }) {
  return (
    <DescriptionForm path={sessionPath(session.name)} label="Session settings">
      {(form) => (
        <>
          <SessionFields form={form} />
          <RescueFields form={form} />
        </>
      )}
    </DescriptionForm>
  );
}
