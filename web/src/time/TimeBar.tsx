import { useEffect, useId } from "preact/hooks";
import { chooseMoment } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { Failure } from "../ui/action";
import { isDated } from "../ui/format";
import type { Marks } from "./marks";
import type { TimeScale } from "./scale";
import { Track } from "./Track";
import { type Playback, usePlayback } from "./use-playback";
import { useTimeline } from "./use-timeline";
import { exactTime, lengthOf } from "./words";
import "./time-bar.css";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 60, 600];
const LEAST_SPEED = 0.001;
/** Where a letter is text, and no command. */
const TYPED_IN =
  "input:not([type=checkbox], [type=radio], [type=range], [type=number]), textarea, select, dialog";

const GLYPHS = {
  play: "M5 3l8 5-8 5z",
  pause: "M4.5 3.5h2v9h-2zM9.5 3.5h2v9h-2z",
  previous: "M4 4v8M12 4L7 8l5 4z",
  next: "M12 4v8M4 4l5 4-5 4z",
};

function useLiveKey() {
  useEffect(() => {
    const press = ({ key, target, altKey, ctrlKey, metaKey }: KeyboardEvent) => {
      const typing = target instanceof Element && target.closest(TYPED_IN);
      if (/^l$/i.test(key) && !typing && !altKey && !ctrlKey && !metaKey) chooseMoment(null);
    };
    window.addEventListener("keydown", press);
    return () => window.removeEventListener("keydown", press);
  }, []);
}

/** Without `act` it is unavailable, but keeps the focus that it had. */
function Control(props: { label: string; glyph: keyof typeof GLYPHS; act?: () => void }) {
  const { label, glyph, act } = props;
  return (
    <button
      type="button"
      class={glyph}
      aria-label={label}
      title={label}
      aria-disabled={!act}
      onClick={act}
    >
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d={GLYPHS[glyph]} />
      </svg>
    </button>
  );
}

function Speed({ speed, setSpeed }: Playback) {
  const list = useId();
  return (
    <label class="time-speed" title="Speed of play">
      <input
        type="number"
        aria-label="Speed of play"
        min={LEAST_SPEED}
        step="any"
        list={list}
        defaultValue={speed}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          if (valueAsNumber >= LEAST_SPEED) setSpeed(valueAsNumber);
        }}
        onBlur={({ currentTarget }) => (currentTarget.valueAsNumber = speed)}
      />
      ×
      <datalist id={list}>
        {SPEEDS.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </label>
  );
}

function Transport({
  marks,
  at,
  playback,
}: {
  marks: Marks;
  at: number | null;
  playback: Playback;
}) {
  const stepTo = (alert?: { from: number }) =>
    alert &&
    (() => {
      playback.pause();
      chooseMoment(alert.from);
    });
  const previous = marks.alerts.findLast(({ from }) => from < (at ?? Infinity));
  const next = marks.alerts.find(({ from }) => from > (at ?? Infinity));
  const play = at === null ? "Play from the start" : "Play";
  return (
    <div class="time-transport">
      <Control label="Previous alert" glyph="previous" act={stepTo(previous)} />
      <Control
        label={playback.playing ? "Pause" : play}
        glyph={playback.playing ? "pause" : "play"}
        act={playback.toggle}
      />
      <Control label="Next alert" glyph="next" act={stepTo(next)} />
      <Speed {...playback} />
    </div>
  );
}

function Readout({ at, scale, steady }: { at: number | null; scale: TimeScale; steady: boolean }) {
  const t = at ?? scale.to;
  const oneClock = isDated(t) === isDated(scale.to) && t < scale.to;
  const place = oneClock ? `${lengthOf(scale.to - t)} before the latest` : "Looking back";
  return (
    <p class="time-readout">
      <strong>{exactTime(t, steady ? undefined : 1)}</strong>
      <span>{at === null ? "Latest record" : place}</span>
    </p>
  );
}

/** Chooses the moment that the whole console shows. */
export function TimeBar({ session }: { session: LiveSession }) {
  const at = useStore(session.at);
  const { scale, marks, loaded, failure } = useTimeline(session);
  const playback = usePlayback(session, scale);
  const pastFailure = useStore(session.past.failure);
  const busy = useStore(session.shownAt) !== at;
  const linked = useStore(session.link) === "live";
  useLiveKey();
  return (
    <section class={at === null ? "time-bar" : "time-bar past"} aria-label="Time" aria-busy={busy}>
      {scale ? (
        <>
          <Transport {...{ marks, at, playback }} />
          <Track {...{ scale, marks, at, playback }} />
          <Readout {...{ at, scale }} steady={at !== null && !playback.playing} />
        </>
      ) : (
        <p class="empty">
          {loaded ? "The time bar begins with the first record." : "Loading the timeline…"}
        </p>
      )}
      <button
        type="button"
        class={at === null ? "time-live" : "time-live primary"}
        aria-keyshortcuts="L"
        aria-disabled={at === null}
        onClick={() => chooseMoment(null)}
      >
        {at === null ? "Live" : "Go live"}
        {at !== null && <kbd aria-hidden="true">L</kbd>}
      </button>
      <Failure detail={(at === null ? null : pastFailure) ?? (linked ? failure : null)} />
    </section>
  );
}
