// The answer to "does anything need me?". It speaks of the present, whatever moment is on show.
import { needsOperator } from "../rescue/words";
import { isOpen, needsAttention } from "../state/alerts";
import { useStationTime } from "../state/clock";
import { BACKLOG, conditionOf, type Tone } from "../state/condition";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { counted } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";

interface Finding {
  tone: Tone;
  icon: IconName;
  title: string;
  detail: string;
}

/** Those that there are any of, as "2 alerts open · 1 rover silent". */
const tally = (counts: [items: unknown[], noun: string, state: string][]) =>
  counts
    .filter(([items]) => items.length > 0)
    .map(([items, noun, state]) => `${counted(items.length, noun)} ${state}`)
    .join(" · ");

function useFinding(session: LiveSession): Finding {
  const alerts = useStore(session.liveAlerts);
  const rescues = useStore(session.rescues);
  const rovers = useStore(session.rovers);
  const linked = useStore(session.link) === "live";
  const past = useStore(session.at) !== null;
  const now = useStationTime();
  const present = past ? [] : rovers;
  const being = (...conditions: string[]) =>
    present.filter((rover) => conditions.includes(conditionOf(rover, now, linked)));
  const urgent = tally([
    [alerts.filter(needsAttention), "alert", "to acknowledge"],
    [rescues.filter(needsOperator), "rescue", "to decide"],
  ]);
  const notable = tally([
    [alerts.filter(isOpen), "alert", "open"],
    [rescues.filter(({ open }) => open), "rescue", "open"],
    [being("silent"), "rover", "silent"],
    [being("entrapped", "slipping"), "rover", "in trouble"],
    [present.filter(({ state }) => state.failure), "rover", "without estimates"],
    [present.filter(({ state }) => state.pending > BACKLOG), "rover", "behind"],
    [present.filter(({ state }) => state.task.status === "failed"), "task", "failed"],
    [present.filter(({ state }) => state.hold?.reason === "stopped"), "rover", "held"],
  ]);
  const quiet = (icon: IconName, title: string, detail: string) =>
    ({ tone: "quiet", icon, title, detail }) as const;
  if (!linked) return quiet("silent", "State unknown", "The station cannot be reached");
  if (urgent) return { tone: "danger", icon: "stop", title: "Needs attention", detail: urgent };
  if (notable) return { tone: "warning", icon: "eye", title: "Keep watching", detail: notable };
  if (past) return quiet("wait", "No alert at present", "The fleet below is as it was");
  if (being("waiting").length === rovers.length)
    return quiet("ring", "Waiting for data", "No rover has reported yet");
  if (being("waiting", "recorded").length === rovers.length)
    return quiet("log", "A recording", "Drag the time bar to replay it");
  const detail = tally([
    [being("moving", "stopped", "reporting"), "rover", "reporting"],
    [being("waiting"), "rover", "yet to report"],
  ]);
  return { tone: "good", icon: "check", title: "All is well", detail };
}

export function Verdict({ session }: { session: LiveSession }) {
  const { tone, icon, title, detail } = useFinding(session);
  return (
    <section class={`verdict ${tone}`} aria-label="Overall state" tabIndex={-1}>
      <Icon name={icon} />
      <strong aria-live="polite">{title}</strong>
      <span>{detail}</span>
    </section>
  );
}
