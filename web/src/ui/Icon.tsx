const OUTLINES = {
  stop: "M5.3 1.5h5.4l3.8 3.8v5.4l-3.8 3.8H5.3l-3.8-3.8V5.3zM8 4.8v3.7M8 11.1v.1",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.6v.1",
  silent: "M2 2l12 12M3 13.5v-2M6.3 13.5v-4M9.7 13.5v-1M9.7 6.5v-1M13 9.5v-7",
  play: "M4.5 3l8.5 5-8.5 5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  dot: "M1.5 8h3l2-4.5 3 9 2-4.5h3",
  ring: "M8 3a5 5 0 100 10A5 5 0 008 3z",
  log: "M3.5 1.5h6l3 3v10h-9zM6 8h4M6 11h4",
  check: "M3 8.5l3.5 3.5L13 4.5",
  wait: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3l2 1.5",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  flag: "M3.5 14.5v-12h9l-2 3 2 3h-9",
  eye: "M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM8 7a1 1 0 100 2 1 1 0 000-2z",
  pin: "M6 2h4v5l2 3H4l2-3zM8 10v4.5",
  cross: "M5 5l6 6M5 11l6-6",
  sideways: "M5.5 4L1.5 8l4 4M10.5 4l4 4-4 4",
  buoy: "M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM8 5.3a2.7 2.7 0 100 5.4 2.7 2.7 0 000-5.4zM3.5 3.5L6 6M12.5 3.5L10 6M3.5 12.5L6 10M12.5 12.5L10 10",
  close: "M3.5 3.5l9 9M3.5 12.5l9-9",
  down: "M4 6.5l4 4 4-4",
  help: "M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM6.2 6.3a1.8 1.8 0 113 1.4C8.5 8.2 8 8.5 8 9.2M8 11.4v.1",
  theme: "M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM8 1.5v13M10 2.5v11M12 3.5v9",
  sound: "M1.5 6v4h2.5L8 13V3L4 6zM10.5 6a3 3 0 010 4M12.5 4a6 6 0 010 8",
  mute: "M1.5 6v4h2.5L8 13V3L4 6zM11 6l4 4M11 10l4-4",
  layers: "M8 2l6.5 3.5L8 9 1.5 5.5zM1.5 8.3L8 11.8l6.5-3.5M1.5 11L8 14.5l6.5-3.5",
  ruler: "M1 11L11 1l4 4L5 15zM4 8l1.5 1.5M6.2 5.8l1.5 1.5M8.4 3.6l1.5 1.5",
  follow: "M8 3.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM8 1v2.5M8 12.5V15M1 8h2.5M12.5 8H15M8 8v.1",
  fit: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
};

export type IconName = keyof typeof OUTLINES;

/** Decoration: the words beside it, or its button's label, carry the meaning. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={OUTLINES[name]} />
    </svg>
  );
}
