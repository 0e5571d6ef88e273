import { Icon, type IconName } from "./Icon";

interface Props {
  /** 1 is a step in, and -1 a step out. */
  zoom: (steps: number) => void;
  fit: () => void;
  fitting: boolean;
}

export function ZoomButtons({ zoom, fit, fitting }: Props) {
  const button = (icon: IconName, label: string, act: () => void, pressed?: boolean) => (
    <button type="button" title={label} aria-label={label} aria-pressed={pressed} onClick={act}>
      <Icon name={icon} />
    </button>
  );
  return (
    <div class="zoom-buttons">
      {button("plus", "Zoom in", () => zoom(1))}
      {button("minus", "Zoom out", () => zoom(-1))}
      {button("fit", "Fit everything", fit, fitting)}
    </div>
  );
}
