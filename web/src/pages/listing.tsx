// What the pages that list the station's things, and delete them, have in common.
import type { ComponentChildren } from "preact";
import type { User } from "../api/types";
import { TopBar } from "../panels/TopBar";
import { mayAdminister } from "../state/login";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { useTitle } from "../ui/use-title";

const REFRESH_MS = 5000;

export const useListing = <Item,>(fetchItems: (signal: AbortSignal) => Promise<Item[]>) =>
  useFetched(fetchItems, [], { everyMs: REFRESH_MS });

export function Sheet(props: { user: User; title: string; children: ComponentChildren }) {
  useTitle(props.title);
  return (
    <>
      <TopBar user={props.user} />
      <main class="sheet">
        <h1>{props.title}</h1>
        {props.children}
      </main>
    </>
  );
}

interface Removal {
  user: User;
  verb?: string;
  /** What sort of thing it is. */
  noun: string;
  name: string;
  /** What else the user should know before agreeing. */
  warning?: string;
  remove: () => Promise<unknown>;
}

/** Asks first. Only an admin sees it. */
export function RemoveButton({ user, verb = "Delete", noun, name, warning, remove }: Removal) {
  const { busy, failure, run } = useAction();
  if (!mayAdminister(user)) return null;
  const question = [`${verb} the ${noun} “${name}”?`, warning, "This cannot be undone."];
  const ask = () => {
    if (confirm(question.filter(Boolean).join(" "))) run(remove);
  };
  return (
    <>
      <button
        type="button"
        class="plain"
        aria-label={`${verb} ${name}`}
        aria-busy={busy}
        onClick={ask}
      >
        {verb}…
      </button>
      <Failure detail={failure} />
    </>
  );
}

/** With `actions`, the rows have a last column of buttons. */
export function Table(props: {
  headings: string[];
  actions: boolean;
  children: ComponentChildren;
}) {
  return (
    <table class="listing">
      <thead>
        <tr>
          {props.headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
          {props.actions && <td />}
        </tr>
      </thead>
      <tbody>{props.children}</tbody>
    </table>
  );
}
