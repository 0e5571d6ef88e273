import { useLayoutEffect, useState } from "preact/hooks";
import { messageOf } from "../api/http";
import { giveTask } from "../api/tasks";
import type { Order } from "../api/types";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

const toTheCentimetre = (metres: number) => Math.round(metres * 100) / 100;

/** What the operator is choosing, before an order can be given. */
export type Question = "goal" | "route" | null;

/** Gives one rover its tasks. */
export function useOrders(session: string, rover: string) {
  const [asking, ask] = useState<Question>(null);
  const failure = useOwned(() => new Store<string | null>(null), [session, rover]);
  // An aim that was taken for one rover must never send another.
  useLayoutEffect(() => ask(null), [session, rover]);
  useLayoutEffect(() => {
    if (!asking) return;
    const cancel = ({ key }: KeyboardEvent) => key === "Escape" && ask(null);
    window.addEventListener("keydown", cancel);
    return () => window.removeEventListener("keydown", cancel);
  }, [asking]);

  // No order waits for an earlier one's answer, so that nothing can hold up a stop.
  const give = (order: Order) => {
    ask(null);
    failure.set(null);
    giveTask(session, rover, order).catch((error: unknown) => failure.set(messageOf(error)));
  };
  const send = ({ x, y }: { x: number; y: number }) =>
    give({ kind: "goto", x: toTheCentimetre(x), y: toTheCentimetre(y) });
  return { asking, ask, give, send, failure: useStore(failure) };
}

export type Orders = ReturnType<typeof useOrders>;
