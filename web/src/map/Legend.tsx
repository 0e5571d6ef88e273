import { fixed } from "../ui/format";
import { READING_MARKS } from "./layers/readings";
import { titleOf } from "./Readout";
import type { Scene, ShownSheet } from "./scene";

const CELLS = {
  occupancy: (
    <>
      <li class="cell occupied">Obstacle</li>
      <li class="cell free">Free</li>
      <li class="cell">Unknown</li>
    </>
  ),
  entropy: (
    <li>
      Known, 0 bits <span class="ramp" /> 1 bit, unknown
    </li>
  ),
};

export const PATH_MARK = "M1 8h5M10 8h5";

interface MarkProps {
  label: string;
  outline: string;
  /** Given for an outline that is drawn round its origin, as those on the canvas are. */
  reach?: number;
  /** Names it in the style sheets. */
  kind?: string;
}

export function Mark({ label, outline, reach, kind }: MarkProps) {
  const box = reach ? [-reach, -reach, 2 * reach, 2 * reach].join(" ") : "0 0 16 16";
  return (
    <li class={kind}>
      <svg class="icon" viewBox={box} aria-hidden="true">
        <path d={outline} />
      </svg>
      {label}
    </li>
  );
}

function Readings() {
  const mark = (label: string, outline: string) => <Mark reach={6} {...{ label, outline }} />;
  return (
    <>
      {mark("Echo", READING_MARKS.echo)}
      {mark("No echo", READING_MARKS.silence)}
      {mark("Likely dropout", READING_MARKS.dropout)}
      <li>
        Dropout 0 <span class="ramp dropouts" /> 100%
      </li>
    </>
  );
}

function Tracks() {
  return (
    <>
      <Mark kind="odometry" label="Odometry" outline={PATH_MARK} />
      <Mark kind="filtered" label="Filtered" outline="M2 8h.1M8 8h.1M14 8h.1" />
      <Mark kind="smoothed" label="Smoothed" outline="M1 8h14" />
      <Mark kind="ellipse" label="95% region" outline="M1 8a7 4.5 0 0 0 14 0A7 4.5 0 0 0 1 8" />
    </>
  );
}

function Rescues({ approaches, hazards }: Pick<Scene, "approaches" | "hazards">) {
  return (
    <>
      {approaches.some(({ underWay }) => underWay) && (
        <Mark kind="approach" label="Rescuer’s path" outline="M3 8h10" />
      )}
      {approaches.some(({ underWay }) => !underWay) && (
        <Mark kind="offer" label="Candidate’s path" outline="M2 8h.1M8 8h.1M14 8h.1" />
      )}
      {hazards.length > 0 && (
        <Mark
          kind="hazard"
          label="Hazard"
          outline="M8 1a7 7 0 100 14A7 7 0 008 1zM1.2 9.3l8.1-8.1M3 13L13 3M6.7 14.8l8.1-8.1"
        />
      )}
    </>
  );
}

function Scale({ sheet }: { sheet: ShownSheet }) {
  const { low, high, decimals } = sheet.raster.range;
  if (!sheet.field) return CELLS[sheet.layer === "entropy" ? "entropy" : "occupancy"];
  return (
    <li>
      <strong>{titleOf(sheet)}</strong> {fixed(low, decimals)}{" "}
      <span class={`ramp ${sheet.layer}`} /> {fixed(high, decimals)}
    </li>
  );
}

/** Explains only what is on the map. */
export function Legend({ scene }: { scene: Scene }) {
  const { tracks, opacities } = scene;
  // The two sides of a wipe have one scale.
  const scales = scene.sheets.filter(
    ({ key, raster }, index) => raster.map.tiles.size > 0 && key !== scene.sheets[index - 1]?.key,
  );
  const courses = opacities.paths ? scene.markers.flatMap(({ course }) => course ?? []) : [];
  const approaches = opacities.paths ? scene.approaches : [];
  const hazards = opacities.hazards ? scene.hazards : [];
  const tinted = scene.readings.length > 0;
  const entries = scales.length + courses.length + hazards.length + approaches.length;
  if (!tinted && !tracks && !scene.area && entries === 0) return null;
  return (
    <ul class="map-chip map-legend" aria-label="Legend">
      {courses.some(({ goal }) => goal) && <Mark label="Goal" outline="M8 2l6 6-6 6-6-6zM8 8v.1" />}
      {courses.some(({ path }) => path.length > 0) && <Mark label="Path" outline={PATH_MARK} />}
      {courses.some(({ heading }) => heading !== undefined) && (
        <Mark label="Steering" outline="M2 8h12M10 4l4 4-4 4" />
      )}
      <Rescues {...{ approaches, hazards }} />
      {scene.area && (
        <Mark
          label="Area"
          outline="M2 5V2h3M11 2h3v3M14 11v3h-3M5 14H2v-3M8 2h.1M8 14h.1M2 8h.1M14 8h.1"
        />
      )}
      {tinted && <Readings />}
      {tracks && <Tracks />}
      {scales.map((sheet) => (
        <Scale key={sheet.key} sheet={sheet} />
      ))}
    </ul>
  );
}
