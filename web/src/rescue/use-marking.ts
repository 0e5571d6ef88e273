import { useLayoutEffect, useState } from "preact/hooks";
import { markHazard } from "../api/rescues";
import { type Point, toTheCentimetre } from "../map/viewport";
import { chooseView } from "../state/address";
import { useAction } from "../ui/action";
import { useEscape } from "../ui/use-escape";

/** Marks a hazard, at a click on the map or at a typed place. */
export function useMarking(session: string) {
  const [aiming, setAiming] = useState(false);
  /** Undefined leaves it to the station. */
  const [radius, setRadius] = useState<number>();
  const { failure, run } = useAction();
  const cancel = () => setAiming(false);
  useLayoutEffect(cancel, [session]);
  useEscape(aiming, cancel);
  const start = () => {
    chooseView("map");
    setRadius(undefined);
    setAiming(true);
  };
  const mark = (at: Point) =>
    run(() => markHazard(session, { ...toTheCentimetre(at), radius }).then(cancel));
  return { aiming, start, cancel, setRadius, mark, failure };
}

export type Marking = ReturnType<typeof useMarking>;
