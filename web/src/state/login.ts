import { messageOf, onUnauthenticated, request, requestJson, statusOf } from "../api/http";
import type { User } from "../api/types";
import { takeSignInCode } from "./address";
import { Store } from "./store";

export type Login =
  { phase: "checking" } | { phase: "out"; reason?: string } | { phase: "in"; user: User };

export const login = new Store<Login>({ phase: "checking" });

export const mayOperate = (user: User) => user.role !== "viewer";
export const mayAdminister = (user: User) => user.role === "admin";

export async function signIn(token: string) {
  try {
    const user = await requestJson<User>("/login", { method: "POST", body: { token } });
    login.set({ phase: "in", user });
  } catch (error) {
    login.set({ phase: "out", reason: messageOf(error) });
  }
}

export async function signOut() {
  await request("/login", { method: "DELETE" });
  login.set({ phase: "out" });
}

export function loseLogin(reason: string) {
  if (login.value.phase === "in") login.set({ phase: "out", reason });
}

/** Signs in with the cookie of an earlier visit, if it still holds. */
async function resume() {
  try {
    login.set({ phase: "in", user: await requestJson<User>("/login") });
  } catch (error) {
    if (login.value.phase !== "checking") return;
    login.set({ phase: "out", reason: statusOf(error) === 401 ? undefined : messageOf(error) });
  }
}

async function followLink() {
  const code = takeSignInCode();
  if (code) {
    login.set({ phase: "checking" });
    await signIn(code);
  }
}

export async function startLogin() {
  onUnauthenticated(loseLogin);
  // An expired link must not shut out someone who is still signed in.
  const enter = () => followLink().then(() => (login.value.phase === "in" ? undefined : resume()));
  window.addEventListener("hashchange", ({ newURL }) => {
    if (newURL.includes("signin=")) void enter();
  });
  await enter();
}
