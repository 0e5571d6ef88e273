const OUTLINES = {
  layers: "M8 2l6.5 3.5L8 9 1.5 5.5zM1.5 8.3L8 11.8l6.5-3.5M1.5 11L8 14.5l6.5-3.5",
  ruler: "M1 11L11 1l4 4L5 15zM4 8l1.5 1.5M6.2 5.8l1.5 1.5M8.4 3.6l1.5 1.5",
  follow: "M8 3.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM8 1v2.5M8 12.5V15M1 8h2.5M12.5 8H15M8 8v.1",
};

export type MapIconName = keyof typeof OUTLINES;

export function MapIcon({ name }: { name: MapIconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={OUTLINES[name]} />
    </svg>
  );
}
