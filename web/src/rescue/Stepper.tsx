import type { Rescue, RescueEvent } from "../api/rescues";
import { Icon } from "../ui/Icon";

const STEPS: { label: string; events: RescueEvent["event"][] }[] = [
  { label: "Choose", events: ["waiting", "proposed"] },
  { label: "Approach", events: ["approaching"] },
  { label: "Extricate", events: ["extricating"] },
  { label: "Drive out", events: ["trying"] },
  { label: "Free", events: ["rescued", "freed"] },
];

const stepOf = (event: RescueEvent["event"]) =>
  STEPS.findIndex(({ events }) => events.includes(event));

/** A rover that is left to try by itself skips the rescuer's steps, and they stay unticked. */
function stepsTaken({ history }: Rescue) {
  const setback = history.findLastIndex(({ event }) => stepOf(event) <= 0);
  return [0, ...history.slice(setback + 1).map(({ event }) => stepOf(event))];
}

export function Stepper({ rescue }: { rescue: Rescue }) {
  const reached = stepOf(rescue.phase);
  const taken = stepsTaken(rescue);
  return (
    <ol class="stepper" aria-label="Steps">
      {STEPS.map(({ label }, step) => {
        const done = step < reached && taken.includes(step);
        return (
          <li
            key={label}
            class={done ? "done" : undefined}
            aria-current={step === reached && "step"}
          >
            <span aria-hidden="true">{done ? <Icon name="check" /> : step + 1}</span>
            {label}
          </li>
        );
      })}
    </ol>
  );
}
