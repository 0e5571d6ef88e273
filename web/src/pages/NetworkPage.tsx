import type { User } from "../api/types";
import { Downloads } from "../network/Downloads";
import { Inquiry } from "../network/Inquiry";
import { TopBar } from "../panels/TopBar";
import { useTitle } from "../ui/use-title";

export function NetworkPage({ name, user }: { name: string; user: User }) {
  useTitle(name);
  return (
    <>
      <TopBar user={user} />
      <main class="stage">
        <div class="toolbar">
          <h1>{name}</h1>
          <div class="end downloads">
            <Downloads name={name} />
          </div>
        </div>
        <Inquiry name={name} />
      </main>
    </>
  );
}
