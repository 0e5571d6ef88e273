import type { User } from "./api/types";
import { Importer } from "./import/Importer";
import { ComparePage } from "./pages/ComparePage";
import { NetworkPage } from "./pages/NetworkPage";
import { NetworksPage } from "./pages/NetworksPage";
import { RoutesPage } from "./pages/RoutesPage";
import { SessionPage } from "./pages/SessionPage";
import { SessionsPage } from "./pages/SessionsPage";
import { SetupPage } from "./pages/SetupPage";
import { SignInPage } from "./pages/SignInPage";
import { TokensPage } from "./pages/TokensPage";
import { address } from "./state/address";
import { login, mayOperate } from "./state/login";
import { type SessionList, useSessionList } from "./state/session-list";
import { useStore } from "./state/store";

function Page({ user, list }: { user: User; list: SessionList }) {
  const { session, page, network, compare } = useStore(address);
  if (page === "routes") return <RoutesPage user={user} />;
  if (page === "tokens") return <TokensPage user={user} />;
  if (page === "setup" && session) return <SetupPage name={session} user={user} />;
  if (page === "networks" && network)
    return <NetworkPage key={network} name={network} user={user} />;
  if (page === "networks") return <NetworksPage user={user} />;
  if (!session) return <SessionsPage user={user} list={list} />;
  const sessions = list.sessions ?? [];
  if (compare) return <ComparePage left={session} right={compare} {...{ user, sessions }} />;
  return <SessionPage name={session} {...{ user, sessions }} />;
}

function SignedIn({ user }: { user: User }) {
  const list = useSessionList();
  return (
    <>
      <Page user={user} list={list} />
      {mayOperate(user) && <Importer taken={list.sessions?.map(({ name }) => name) ?? []} />}
    </>
  );
}

export function App() {
  const current = useStore(login);
  if (current.phase === "checking") return null;
  if (current.phase === "out") return <SignInPage reason={current.reason} />;
  return <SignedIn user={current.user} />;
}
