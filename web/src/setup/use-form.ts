import { useRef, useState } from "preact/hooks";
import type { Description } from "../api/descriptions";
import { messageOf, RequestError } from "../api/http";
import { nameFault } from "../state/address";
import { joined, keysOf, memberAt, withMember } from "./draft";

interface Fault {
  /** The member whose field shows it; empty if there is none. */
  at: string;
  detail: string;
}

/** Some object within a draft, for the fields that edit its members. */
export interface Scope {
  get: (member: string) => unknown;
  set: (member: string, value: unknown) => void;
  faultAt: (member: string) => string | undefined;
  /** Says that a field shows this member's faults, until what it returns is called. */
  claim: (member: string) => () => void;
  within: (member: string) => Scope;
}

/** A name that goes in a path is checked here, since the station would see another path. */
export function nameIn(draft: Description, member: string) {
  const value = memberAt(draft, member);
  const name = typeof value === "string" ? value.trim() : "";
  const fault = nameFault(name);
  if (fault) throw new RequestError(422, fault, member);
  return name;
}

/** At the member's own field, or else at the nearest group around it. */
function placed(error: unknown, claimed: Set<string>): Fault {
  const member = (error instanceof RequestError && error.member) || "";
  let at = member;
  while (at && !claimed.has(at)) at = at.split(".").slice(0, -1).join(".");
  const detail = messageOf(error);
  // Beside its field, the message need not spell out the path.
  return { at, detail: at && at === member ? detail.replace(`"${member}" `, "") : detail };
}

/** An emptied object goes too: an empty `start` would still pin a rover to the origin. */
function edited(draft: Description, root: string, member: string, value: unknown) {
  const next = withMember(draft, joined(root, member), value);
  const parent = member.split(".").slice(0, -1).join(".");
  const emptied = parent && keysOf(memberAt(next, joined(root, parent))).length === 0;
  return emptied ? withMember(next, joined(root, parent), undefined) : next;
}

/** Holds a draft, sends it, and puts a refusal at the field that it names. */
export function useForm(initial: Description, send: (draft: Description) => Promise<unknown>) {
  const [draft, setDraft] = useState(initial);
  const [fault, setFault] = useState<Fault | null>(null);
  const [phase, setPhase] = useState<"editing" | "sending" | "sent">("editing");
  const claimed = useRef(new Set<string>()).current;

  const scopeAt = (root: string): Scope => ({
    get: (member) => memberAt(draft, joined(root, member)),
    set(member, value) {
      setDraft((before) => edited(before, root, member, value));
      setPhase((before) => (before === "sent" ? "editing" : before));
      if (`${joined(root, member)}.`.startsWith(`${fault?.at}.`)) setFault(null);
    },
    faultAt: (member) => (fault?.at === joined(root, member) ? fault.detail : undefined),
    claim(member) {
      claimed.add(joined(root, member));
      return () => claimed.delete(joined(root, member));
    },
    within: (member) => scopeAt(joined(root, member)),
  });

  const submit = async () => {
    if (phase === "sending") return;
    setPhase("sending");
    setFault(null);
    try {
      await send(draft);
      setPhase("sent");
    } catch (error) {
      setFault(placed(error, claimed));
      setPhase("editing");
    }
  };
  return { ...scopeAt(""), fault, phase, submit };
}

export type FormState = ReturnType<typeof useForm>;
