// Fits the detector to the marks, and shows how it would have done before it is applied.
import { useState } from "preact/hooks";
import {
  applyCalibration,
  type Calibration,
  type Episode,
  type Outcome,
  previewCalibration,
} from "../api/calibration";
import type { MobilityModel, Rover } from "../api/types";
import { Failure, useAction } from "../ui/action";
import { Badge } from "../ui/Badge";
import { count, fixed, sentence, significant } from "../ui/format";
import { Segments } from "../ui/Segments";

const MODELS: { label: string; value: MobilityModel }[] = [
  { label: "Robust", value: "robust" },
  { label: "Published", value: "published" },
];

const VERDICTS = {
  hit: { label: "Hit", tone: "good", icon: "check" },
  false_alarm: { label: "False alarm", tone: "danger", icon: "cross" },
  unmarked: { label: "Unmarked", tone: "quiet", icon: "ring" },
} as const;

const COLUMNS = [
  "Detector",
  "Hits",
  "Misses",
  "False alarms",
  "Unmarked",
  "Mean delay",
  "Episodes",
];

/** Nested settings as "diverged mean 0.43". */
function phrasesOf(settings: object): string[] {
  return Object.entries(settings).flatMap(([key, value]: [string, unknown]) => {
    const name = key.replaceAll("_", " ");
    if (value && typeof value === "object")
      return phrasesOf(value).map((rest) => `${name} ${rest}`);
    return `${name} ${typeof value === "number" ? significant(value) : String(value)}`;
  });
}

function OutcomeRow({ name, outcome, origin }: { name: string; outcome: Outcome; origin: number }) {
  const { hits, misses, false_alarms, unmarked, mean_delay, episodes } = outcome;
  const badge = ({ t, cleared_t, verdict }: Episode) => {
    const end = cleared_t === null ? "s on" : `to ${fixed(cleared_t - origin, 1)} s`;
    const label = `${VERDICTS[verdict].label}, ${fixed(t - origin, 1)} ${end}`;
    return <Badge key={t} {...VERDICTS[verdict]} label={label} />;
  };
  return (
    <tr>
      <th scope="row">{name}</th>
      {[hits, misses, false_alarms, unmarked].map((value, column) => (
        <td key={column}>{count(value)}</td>
      ))}
      <td>{mean_delay === null ? "–" : `${fixed(mean_delay, 1)} s`}</td>
      <td>
        <div class="episodes">{episodes.length > 0 ? episodes.map(badge) : "None"}</div>
      </td>
    </tr>
  );
}

function Comparison(props: { fit: Calibration; applied: boolean; origin: number }) {
  const { fit, applied, origin } = props;
  const { mobility, dead_band } = fit.settings;
  return (
    <>
      <table>
        <thead>
          <tr>
            {COLUMNS.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          <OutcomeRow name={applied ? "Before" : "Present"} outcome={fit.current} origin={origin} />
          <OutcomeRow name={applied ? "Now" : "Proposed"} outcome={fit.proposed} origin={origin} />
        </tbody>
      </table>
      {fit.notes.length > 0 && <p>{fit.notes.map(sentence).join(" ")}</p>}
      <p class="muted">{sentence(phrasesOf({ ...mobility, dead_band }).join(", "))}</p>
    </>
  );
}

interface Props {
  session: string;
  rover: Rover;
  origin: number;
  /** Changes with the marks, and a fit to other marks is not shown. */
  marked: string;
  operating: boolean;
}

export function Fit({ session, rover, origin, marked, operating }: Props) {
  const [model, setModel] = useState(rover.mobility?.model ?? "robust");
  const [last, setLast] = useState<{ fit: Calibration; applied: boolean; basis: string }>();
  const { busy, failure, run } = useAction();
  const basis = `${model} ${marked}`;
  const shown = last?.basis === basis ? last : undefined;
  const button = (label: string, applied: boolean) => {
    const fit = async () => {
      const ask = applied ? applyCalibration : previewCalibration;
      setLast({ fit: await ask(session, rover.name, model), applied, basis });
    };
    return (
      <button
        type="button"
        class={applied ? "primary" : ""}
        aria-busy={busy}
        onClick={() => run(fit)}
      >
        {label}
      </button>
    );
  };
  return (
    <div class="fit">
      <div class="buttons">
        <Segments label="Model" options={MODELS} chosen={model} choose={setModel} />
        {button("Preview the fit", false)}
        {operating && shown && !shown.applied && button(`Apply to ${rover.name}`, true)}
        <span role="status">{shown?.applied && "Applied. Its estimates are recomputed."}</span>
        <Failure detail={failure} />
      </div>
      {shown && <Comparison fit={shown.fit} applied={shown.applied} origin={origin} />}
    </div>
  );
}
