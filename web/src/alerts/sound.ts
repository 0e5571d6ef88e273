import { useEffect, useRef } from "preact/hooks";
import { useStore } from "../state/store";
import { remembered } from "../ui/remembered";

const REPEAT_MS = 15_000;
const NOTES_HZ = [880, 660, 880];
const NOTE_SECONDS = 0.18;

export const sound = remembered("sound", ["off", "on"]);

let audio: AudioContext | undefined;

const isUntouched = () => "userActivation" in navigator && !navigator.userActivation.hasBeenActive;

export function chime() {
  const context = (audio ??= new AudioContext());
  // A browser keeps a page quiet until it has been touched. Notes must not pile up till then.
  if (context.state === "suspended" && isUntouched()) return;
  void context.resume();
  NOTES_HZ.forEach((frequency, index) => {
    const start = context.currentTime + index * NOTE_SECONDS;
    const [note, volume] = [new OscillatorNode(context, { frequency }), new GainNode(context)];
    volume.gain.setValueAtTime(0.3, start).exponentialRampToValueAtTime(0.01, start + NOTE_SECONDS);
    note.connect(volume).connect(context.destination);
    note.start(start);
    note.stop(start + NOTE_SECONDS);
  });
}

/** Chimes for each new cause, and again for as long as any stands. */
export function useAlarm(causes: string[]) {
  const on = useStore(sound) === "on";
  const known = useRef<string[]>([]);
  useEffect(() => {
    if (on && causes.some((cause) => !known.current.includes(cause))) chime();
    known.current = causes;
    if (!on || causes.length === 0) return;
    const timer = setInterval(chime, REPEAT_MS);
    return () => clearInterval(timer);
  }, [on, causes.join()]);
}
