import { isDropout, type Reading, sonarsOf } from "../api/sonar";
import type { Rover } from "../api/types";
import { address, chooseDropouts, chooseView, type DropoutWindow } from "../state/address";
import { useStore } from "../state/store";
import type { Sonar } from "../state/use-sonar";
import { Failure } from "../ui/action";
import { fixed, percentIfKnown } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Panel } from "../ui/Panel";
import { Segments } from "../ui/Segments";

const WINDOWS: { label: string; value: DropoutWindow }[] = [
  { label: "10 s", value: "10s" },
  { label: "1 min", value: "1min" },
  { label: "All", value: "all" },
];

function Tinting() {
  const { dropouts } = useStore(address);
  return (
    <div class="tinting">
      <label>
        <input
          type="checkbox"
          checked={dropouts !== undefined}
          onChange={() => chooseDropouts(dropouts ? undefined : "10s")}
        />
        Tint dropouts
      </label>
      {dropouts && (
        <Segments
          label="Readings to tint"
          options={WINDOWS}
          chosen={dropouts}
          choose={chooseDropouts}
        />
      )}
    </div>
  );
}

const rangeOf = ({ echo, range }: Reading) => (echo ? `${fixed(range, 2)} m` : "No echo");

function SensorRow({ sensor, sonar }: { sensor: string; sonar: Sonar }) {
  const reading = sonar.latest.get(sensor);
  const picked = sonar.choice === sensor;
  const dropped = reading && isDropout(reading);
  const pick = () => {
    chooseView("map");
    sonar.pick(picked ? null : sensor);
  };
  return (
    <tr>
      <th scope="row">
        <button
          type="button"
          title={`Show the cone of ${sensor}`}
          aria-pressed={picked}
          onClick={pick}
        >
          <span>{sensor}</span>
        </button>
      </th>
      <td>{reading ? rangeOf(reading) : "–"}</td>
      <td class={dropped ? "dropped" : undefined}>
        {dropped && <Icon name="cross" />}
        {percentIfKnown(reading?.p_dropout)}
      </td>
      <td>{percentIfKnown(reading?.rate)}</td>
    </tr>
  );
}

export function SonarPanel({ rover, sonar }: { rover: Rover; sonar: Sonar }) {
  return (
    <Panel title="Sonar" kind="sonar" aside={<span class="muted">Latest from {rover.name}</span>}>
      <Tinting />
      <Failure detail={sonar.failure} />
      <div class="sensors">
        <table>
          <thead>
            <tr>
              <th>Sensor</th>
              <th>Range</th>
              <th title="The probability that this reading missed something nearer">Dropout</th>
              <th title="How often the sensor drops out in this part of the map">Learned rate</th>
            </tr>
          </thead>
          <tbody>
            {sonarsOf(rover).map((sensor) => (
              <SensorRow key={sensor} {...{ sensor, sonar }} />
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
