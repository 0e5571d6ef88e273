import { useLayoutEffect, useRef } from "preact/hooks";
import { seesLandmarks } from "../api/routes";
import type { Order, Rover, RoverState } from "../api/types";
import { RepeatForm } from "../route/RepeatForm";
import { chooseView } from "../state/address";
import { holdTitle, isStopped, isUnderWay, outcomeOf, sequelOf, taskTitle } from "../state/task";
import type { Orders, Question } from "../state/use-orders";
import { Failure } from "../ui/action";
import { Badge } from "../ui/Badge";
import { capitalised, degrees, speed } from "../ui/format";

function Progress({ state: { task, advice, hold } }: { state: RoverState }) {
  const advised = `Advice ${speed(advice.v)}, ${degrees(advice.w)}/s`;
  const held = hold && holdTitle(hold);
  const reason = held && task.status === "suspended" ? undefined : task.reason;
  const detail = [isUnderWay(task) && advised, held, reason && capitalised(reason), sequelOf(task)];
  return (
    <>
      <strong>{taskTitle(task)}</strong>
      {task.kind !== "idle" && <Badge {...outcomeOf(task)} />}
      <span class="task-detail muted">{detail.filter(Boolean).join(" · ")}</span>
    </>
  );
}

/** The keyboard's way to do what a click on the map does. */
function GoalForm({ orders }: { orders: Orders }) {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector("input")?.focus({ preventScroll: true }), []);
  const submit = (event: Event) => {
    event.preventDefault();
    const given = new FormData(form.current ?? undefined);
    orders.give({ kind: "goto", x: Number(given.get("x")), y: Number(given.get("y")) });
  };
  return (
    <form ref={form} onSubmit={submit}>
      {["x", "y"].map((axis) => (
        <label key={axis}>
          {axis}
          <input
            name={axis}
            type="number"
            step="any"
            required
            placeholder="metres"
            aria-label={`Goal ${axis}`}
          />
        </label>
      ))}
      <button class="primary">Send</button>
    </form>
  );
}

interface AskProps {
  orders: Orders;
  about: NonNullable<Question>;
  label: string;
}

/** Opens a form, and cancels it. It makes way while another is open. */
function AskButton({ orders: { asking, ask }, about, label }: AskProps) {
  const open = asking === about;
  const button = useRef<HTMLButtonElement>(null);
  const wasOpen = useRef(false);
  // The form takes the focus away with it when it closes.
  useLayoutEffect(() => {
    if (wasOpen.current && document.activeElement === document.body) button.current?.focus();
    wasOpen.current = open;
  }, [open]);
  const toggle = () => {
    if (about === "goal") chooseView("map");
    ask(open ? null : about);
  };
  if (asking && !open) return null;
  return (
    <button type="button" ref={button} onClick={toggle}>
      {open ? "Cancel" : label}
    </button>
  );
}

interface Props {
  rover: Rover;
  /** The one on show. */
  field?: string;
  /** Absent for those who may only watch. */
  orders?: Orders;
}

/** Surveys the field on show, or else one that this rover does sample. */
function SurveyButton({ rover, field: shown, orders }: Props & { orders: Orders }) {
  const { fields } = rover.state;
  const field = fields.find((name) => name === shown) ?? fields[0];
  if (!field) return null;
  return (
    <button
      type="button"
      title={`Sample ${field} where it is least known`}
      onClick={() => orders.give({ kind: "survey", field })}
    >
      Survey
    </button>
  );
}

function Controls({ rover, field, orders }: Props & { orders: Orders }) {
  const { asking, give } = orders;
  const explore = (entropy: "flat" | "random", label: string, title: string) => (
    <button type="button" title={title} onClick={() => give({ kind: "explore", entropy })}>
      {label}
    </button>
  );
  return (
    <div class="task-controls">
      {asking === "goal" && <GoalForm orders={orders} />}
      <AskButton orders={orders} about="goal" label="Send to…" />
      {!asking && explore("flat", "Explore", "Start with every unknown place equally attractive")}
      {!asking && explore("random", "Explore randomised", "Start from a randomised entropy map")}
      {!asking && <SurveyButton {...{ rover, field, orders }} />}
      {seesLandmarks(rover) && <AskButton orders={orders} about="route" label="Repeat…" />}
      {!asking && rover.state.task.kind !== "idle" && (
        <button type="button" onClick={() => give({ kind: "idle" })}>
          End task
        </button>
      )}
    </div>
  );
}

function Halt({ rover, orders: { command } }: { rover: Rover; orders: Orders }) {
  return (
    <div class="task-controls">
      {/* Beside Stop and not in its place, so that a double click cannot set it off again. */}
      {isStopped(rover) && (
        <button type="button" onClick={() => command("resume")}>
          Resume
        </button>
      )}
      <button type="button" class="halt" onClick={() => command("stop")}>
        Stop
      </button>
    </div>
  );
}

export function TaskBar({ rover, field, orders }: Props) {
  const repeat = (order: Order) => {
    chooseView("route");
    orders?.give(order);
  };
  return (
    <section class="task" aria-label="Task">
      <div class="task-progress">
        <h2 class="muted">Task of {rover.name}</h2>
        <Progress state={rover.state} />
      </div>
      {orders && <Halt {...{ rover, orders }} />}
      {orders && <Controls {...{ rover, field, orders }} />}
      {orders?.asking === "route" && <RepeatForm give={repeat} />}
      <Failure detail={orders?.failure} />
    </section>
  );
}
