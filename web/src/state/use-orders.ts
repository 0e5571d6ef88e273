import { useLayoutEffect, useState } from "preact/hooks";
import { messageOf } from "../api/http";
import { giveTask } from "../api/tasks";
import type { Order } from "../api/types";
import { Store, useStore } from "./store";
import { useOwned } from "./use-owned";

const toTheCentimetre = (metres: number) => Math.round(metres * 100) / 100;

/** Gives one rover its tasks. While `aiming`, the operator is choosing where to send it. */
export function useOrders(session: string, rover: string) {
  const [aiming, setAiming] = useState(false);
  const failure = useOwned(() => new Store<string | null>(null), [session, rover]);
  // An aim that was taken for one rover must never send another.
  useLayoutEffect(() => setAiming(false), [session, rover]);
  useLayoutEffect(() => {
    if (!aiming) return;
    const cancel = ({ key }: KeyboardEvent) => key === "Escape" && setAiming(false);
    window.addEventListener("keydown", cancel);
    return () => window.removeEventListener("keydown", cancel);
  }, [aiming]);

  // No order waits for an earlier one's answer, so that nothing can hold up a stop.
  const give = (order: Order) => {
    setAiming(false);
    failure.set(null);
    giveTask(session, rover, order).catch((error: unknown) => failure.set(messageOf(error)));
  };
  const send = ({ x, y }: { x: number; y: number }) =>
    give({ kind: "goto", x: toTheCentimetre(x), y: toTheCentimetre(y) });
  return { aiming, setAiming, give, send, failure: useStore(failure) };
}

export type Orders = ReturnType<typeof useOrders>;
