import { useEffect, useRef, useState } from "preact/hooks";
import { Brand } from "../panels/TopBar";
import { signIn } from "../state/login";
import { Failure, useAction } from "../ui/action";
import { useTitle } from "../ui/use-title";

export function SignInPage({ reason }: { reason?: string }) {
  const [token, setToken] = useState("");
  const { busy, run } = useAction();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  useTitle("Sign in");
  const submit = (event: Event) => {
    event.preventDefault();
    run(() => signIn(token));
  };
  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <Brand />
        <h1>Sign in to this station</h1>
        <p class="muted">
          Open the link that the station printed when it started, or enter a token.
        </p>
        <label for="token">Token</label>
        <input
          id="token"
          ref={input}
          type="password"
          autocomplete="current-password"
          required
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
        <Failure detail={busy ? null : reason} />
        <button class="primary" aria-busy={busy}>
          Sign in
        </button>
      </form>
    </main>
  );
}
