import { useEffect, useRef, useState } from "preact/hooks";
import { chooseMoment } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { TimeScale } from "./scale";

const FRAME_MS = 100;
/** After a sleep, playing carries on from where it was. */
const LONGEST_FRAME_MS = 2000;

/** Moves the moment on by itself, until it reaches the present. */
export function usePlayback(session: LiveSession, scale: TimeScale | null) {
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const live = useStore(session.at) === null;
  const latest = useRef(scale);
  latest.current = scale;

  useEffect(() => {
    if (live) setPlaying(false);
  }, [live]);
  useEffect(() => {
    if (!playing) return;
    let before = performance.now();
    const timer = setInterval(() => {
      const [at, scale, now] = [session.at.value, latest.current, performance.now()];
      const elapsedMs = Math.min(Math.round(now - before), LONGEST_FRAME_MS);
      before = now;
      if (at === null || !scale) return;
      const next = scale.after(at, (elapsedMs * speed) / 1000);
      chooseMoment(next < scale.to ? next : null);
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [session, playing, speed]);

  /** From the present, it plays from the start. */
  const toggle = () => {
    if (live && scale) chooseMoment(scale.from);
    setPlaying(!playing);
  };
  return { playing, toggle, pause: () => setPlaying(false), speed, setSpeed };
}

export type Playback = ReturnType<typeof usePlayback>;
