import type { User } from "./api/types";
import { NetworkPage } from "./pages/NetworkPage";
import { NetworksPage } from "./pages/NetworksPage";
import { RoutesPage } from "./pages/RoutesPage";
import { SessionPage } from "./pages/SessionPage";
import { SessionsPage } from "./pages/SessionsPage";
import { SignInPage } from "./pages/SignInPage";
import { address } from "./state/address";
import { login } from "./state/login";
import { useSessionList } from "./state/session-list";
import { useStore } from "./state/store";

function SignedIn({ user }: { user: User }) {
  const { session, page, network } = useStore(address);
  const list = useSessionList();
  if (page === "routes") return <RoutesPage user={user} />;
  if (page && network) return <NetworkPage key={network} name={network} user={user} />;
  if (page) return <NetworksPage user={user} />;
  if (!session) return <SessionsPage user={user} list={list} />;
  return <SessionPage name={session} user={user} sessions={list.sessions ?? []} />;
}

export function App() {
  const current = useStore(login);
  if (current.phase === "checking") return null;
  if (current.phase === "out") return <SignInPage reason={current.reason} />;
  return <SignedIn user={current.user} />;
}
