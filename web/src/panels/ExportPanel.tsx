import type { ComponentChildren } from "preact";
import { roverPath } from "../api/http";
import { fetchRosMap, LAYER_NAMES, type MapLayer, mapPath } from "../api/maps";
import { hasSonar } from "../api/sonar";
import type { Rover } from "../api/types";
import type { Layers } from "../state/use-layers";
import { Failure, useAction } from "../ui/action";
import { Download } from "../ui/Download";
import { Panel } from "../ui/Panel";

const TABLES = { Telemetry: "telemetry", Pose: "series/pose", Mobility: "series/mobility" };
/** A browser says nothing when it has finished reading a blob. */
const BLOB_LIFE_MS = 60_000;

async function saveRosMap(session: string, layer: MapLayer) {
  for (const { name, content } of await fetchRosMap(session, layer)) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
  }
}

const tablesOf = (rover: Rover) => ({
  ...TABLES,
  ...(hasSonar(rover) && { Dropouts: "series/dropouts" }),
  ...(rover.state.tracking && { Tracking: "series/tracking" }),
});

const settled = (path: string) => `${path}?settled=true`;

function Row(props: { subject: string; owner?: string; children: ComponentChildren }) {
  return (
    <li>
      <span>
        {props.subject} {props.owner && <span class="muted">of {props.owner}</span>}
      </span>
      {props.children}
    </li>
  );
}

function mapTitle(layer: MapLayer, sonar: boolean) {
  if (layer === "entropy") return "Entropy map";
  return sonar ? LAYER_NAMES[layer] : "Map";
}

export function ExportPanel(props: { session: string; rover: Rover; layers: Layers }) {
  const { session, rover, layers } = props;
  const ros = useAction();
  const mapRow = (layer: MapLayer) => {
    const map = mapTitle(layer, layers.sonar);
    return (
      <Row subject={map}>
        {["png", "json"].map((format) => (
          <Download
            key={format}
            subject={map}
            format={format}
            path={settled(mapPath(session, layer, format))}
          />
        ))}
        <button
          type="button"
          aria-label={`${map} as ROS files`}
          title={`${layer}.pgm and ${layer}.yaml`}
          aria-busy={ros.busy}
          onClick={() => ros.run(() => saveRosMap(session, layer))}
        >
          ROS
        </button>
      </Row>
    );
  };
  return (
    <Panel title="Export" kind="export">
      <ul>
        {mapRow(layers.layer)}
        {layers.versus && mapRow(layers.versus)}
        {Object.entries(tablesOf(rover)).map(([subject, table]) => (
          <Row key={table} subject={subject} owner={rover.name}>
            {["csv", "ndjson"].map((format) => (
              <Download
                key={format}
                {...{ subject, format }}
                path={settled(`${roverPath(session, rover.name)}/${table}.${format}`)}
              />
            ))}
          </Row>
        ))}
      </ul>
      <Failure detail={ros.failure} />
    </Panel>
  );
}
