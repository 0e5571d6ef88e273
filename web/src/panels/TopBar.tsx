import type { ComponentChildren } from "preact";
import type { Session, User } from "../api/types";
import { ImportButton } from "../import/ImportButton";
import { Preferences } from "../shell/Preferences";
import { linkTo } from "../state/address";
import { mayAdminister, mayOperate, signOut } from "../state/login";
import { titleOf } from "../state/session-list";
import { Failure, useAction } from "../ui/action";

export function Brand() {
  return (
    <a class="brand" href="#" title="All sessions">
      <img src="icon.svg" alt="" width={22} height={22} />
      Cairn
    </a>
  );
}

export function SessionSwitcher({ sessions, current }: { sessions: Session[]; current: string }) {
  const shared = (title: string) => sessions.filter((other) => titleOf(other) === title).length > 1;
  return (
    <select
      aria-label="Session"
      value={current}
      onChange={(event) => (location.hash = linkTo({ session: event.currentTarget.value }))}
    >
      {!sessions.some(({ name }) => name === current) && <option value={current}>{current}</option>}
      {sessions.map((session) => (
        <option key={session.name} value={session.name}>
          {shared(titleOf(session)) ? `${titleOf(session)} (${session.name})` : titleOf(session)}
        </option>
      ))}
      <option value="">All sessions…</option>
    </select>
  );
}

interface Props {
  user: User;
  /** The page's own controls: beside the brand, and among the tools. */
  children?: ComponentChildren;
  tools?: ComponentChildren;
}

export function TopBar({ user, children, tools }: Props) {
  const leave = useAction();
  return (
    <header class="top-bar">
      <Brand />
      {children}
      <nav>
        <a href="#">Sessions</a>
        <a href={linkTo({ page: "routes" })}>Routes</a>
        <a href={linkTo({ page: "networks" })}>Networks</a>
        {mayAdminister(user) && !children && <a href={linkTo({ page: "tokens" })}>Tokens</a>}
      </nav>
      {mayOperate(user) && <ImportButton />}
      {tools}
      <Preferences />
      <span class="user muted">
        {user.name === user.role ? user.name : `${user.name} (${user.role})`}
      </span>
      <Failure detail={leave.failure} />
      <button type="button" class="plain" onClick={() => leave.run(signOut)}>
        Sign out
      </button>
    </header>
  );
}
