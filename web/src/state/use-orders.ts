import { useLayoutEffect, useState } from "preact/hooks";
import { sendCommand } from "../api/commands";
import { messageOf } from "../api/http";
import { giveTask } from "../api/tasks";
import type { Order } from "../api/types";
import { type Point, toTheCentimetre } from "../map/viewport";
import { useEscape } from "../ui/use-escape";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

/** What the operator is choosing, before an order can be given. */
export type Question = "goal" | "route" | null;

/** Gives one rover its tasks, and stops and resumes it. */
export function useOrders(session: string, rover: string) {
  const [asking, ask] = useState<Question>(null);
  const failure = useOwned(() => new Store<string | null>(null), [session, rover]);
  // An aim that was taken for one rover must never send another.
  useLayoutEffect(() => ask(null), [session, rover]);
  useEscape(asking !== null, () => ask(null));

  // No order waits for an earlier one's answer, so that nothing can hold up a stop.
  const follow = (sent: Promise<unknown>) => {
    ask(null);
    failure.set(null);
    sent.catch((error: unknown) => failure.set(messageOf(error)));
  };
  const give = (order: Order) => follow(giveTask(session, rover, order));
  const command = (kind: "stop" | "resume") => follow(sendCommand(session, rover, { kind }));
  const send = (goal: Point) => give({ kind: "goto", ...toTheCentimetre(goal) });
  return { asking, ask, give, command, send, failure: useStore(failure) };
}

export type Orders = ReturnType<typeof useOrders>;
