import { useState } from "preact/hooks";
import { degrees, significant } from "../ui/format";
import { Segments } from "../ui/Segments";
import type { Sensor } from "./sensors";

/** Half the picture's side, and the radius that what is fitted fills. */
const HALF = 140;
const FILLED = 124;
const COLOURS = 6;
/** Beams are cut off well outside the picture, since a browser draws vast arcs badly. */
const FARTHEST = 20 * HALF;

const VIEWS = [
  { label: "Mounts", value: "mounts" },
  { label: "Reach", value: "reach" },
] as const;

const colourOf = (index: number) => `var(--rover-${index % COLOURS})`;

/** A ring's sector about the x axis. Each edge is two arcs, since one cannot make a full turn. */
function sector(near: number, far: number, width: number) {
  const at = (radius: number, side: number) =>
    `${radius * Math.cos((side * width) / 2)} ${radius * Math.sin((side * width) / 2)}`;
  const edge = (radius: number, side: number) =>
    [0, side]
      .map((to) => `A${radius} ${radius} 0 0 ${side > 0 ? 1 : 0} ${at(radius, to)}`)
      .join("");
  const inward = width < 2 * Math.PI ? "L" : "M";
  const back = `${inward}${at(near, 1)}${edge(near, -1)}Z`;
  return `M${at(far, -1)}${edge(far, 1)}${back}`;
}

function Beam({ sensor, index, scale }: { sensor: Sensor; index: number; scale: number }) {
  const { name, x, y, theta, beam, min, max } = sensor;
  const pixels = (metres: number) => Math.min(metres * scale, FARTHEST);
  return (
    <g
      style={{ color: colourOf(index) }}
      transform={`translate(${x * scale} ${y * scale}) rotate(${(theta * 180) / Math.PI})`}
    >
      <title>{name}</title>
      <path class="beam" d={sector(pixels(min), pixels(max), beam)} />
      <path class="mount" d="M0 0h14" />
      <circle class="mount" r={3} />
    </g>
  );
}

function ScaleBar({ scale }: { scale: number }) {
  const power = 10 ** Math.floor(Math.log10(70 / scale));
  const metres = power * ([5, 2].find((step) => step * power * scale <= 70) ?? 1);
  return (
    <g transform={`translate(${10 - HALF} ${HALF - 10})`}>
      <path class="rule" d={`M0 -4v4h${metres * scale}v-4`} />
      <text y={-8}>{significant(metres)} m</text>
    </g>
  );
}

/** From above, with its nose up. */
export function RoverDrawing({ radius, sensors }: { radius: number; sensors: Sensor[] }) {
  const [view, setView] = useState<"mounts" | "reach">("mounts");
  const body = Math.max(radius, 0);
  const spans = sensors.map(({ x, y, max }) =>
    view === "reach" ? Math.hypot(x, y) + max : 2 * Math.hypot(x, y),
  );
  const scale = FILLED / Math.min(Math.max(2.5 * body, 0.05, ...spans), 1e6);
  const size = Math.min(body * scale, FARTHEST);
  return (
    <figure class="rover-drawing">
      <svg
        viewBox={`${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`}
        role="img"
        aria-label="The rover and its sensors, from above"
      >
        <g transform="matrix(0 -1 -1 0 0 0)">
          <circle class="body" r={size} />
          <path
            class="rule"
            d={`M${0.3 * size} ${0.3 * size}L${0.65 * size} 0L${0.3 * size} ${-0.3 * size}`}
          />
          {sensors.map((sensor, index) => (
            <Beam key={sensor.name} {...{ sensor, index, scale }} />
          ))}
        </g>
        {view === "mounts" &&
          sensors.map(({ name, x, y }, index) => (
            <text key={name} x={8 - y * scale} y={12 - x * scale}>
              {index + 1}
            </text>
          ))}
        <text x={10 - HALF} y={18 - HALF}>
          ↑ Ahead
        </text>
        <ScaleBar scale={scale} />
      </svg>
      <figcaption>
        <Segments label="Fit the drawing to" options={VIEWS} chosen={view} choose={setView} />
        {sensors.length === 0 && <p class="muted">Add a sensor to see its beam here.</p>}
        <ol>
          {sensors.map(({ name, beam, max }, index) => (
            <li key={name}>
              <span class="swatch" style={{ background: colourOf(index) }} />
              <strong>{index + 1}</strong> {name}{" "}
              <span class="muted">
                {degrees(beam)} wide, to {significant(max)} m
              </span>
            </li>
          ))}
        </ol>
      </figcaption>
    </figure>
  );
}
