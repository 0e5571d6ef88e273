import type { ComponentChildren } from "preact";
import { fieldMap, fieldPath } from "../api/fields";
import { roverPath, sessionPath } from "../api/http";
import { fetchRosMap, isFieldLayer, LAYER_NAMES, type MapLayer, mapPath } from "../api/maps";
import { hasSonar } from "../api/sonar";
import type { Rover } from "../api/types";
import type { Layers } from "../state/use-layers";
import { Failure, useAction } from "../ui/action";
import { Download } from "../ui/Download";
import { Panel } from "../ui/Panel";

const TABLES = { Telemetry: "telemetry", Pose: "series/pose", Mobility: "series/mobility" };
const MAP_FORMATS = ["png", "json"];
const TABLE_FORMATS = ["csv", "ndjson"];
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
  ...(rover.state.fields.length > 0 && {
    Odometry: "series/odometry",
    Trajectory: "series/trajectory",
  }),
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

/** `path` has no extension. */
function Files(props: { subject: string; owner: string; path: string; formats: string[] }) {
  const { subject, owner, path, formats } = props;
  return (
    <Row {...{ subject, owner }}>
      {formats.map((format) => (
        <Download key={format} {...{ subject, format }} path={settled(`${path}.${format}`)} />
      ))}
    </Row>
  );
}

function FieldRows({ session, field }: { session: string; field: string }) {
  const map = (variance: boolean) => `${sessionPath(session)}/maps/${fieldMap(field, variance)}`;
  const history = `${fieldPath(session, field)}/history`;
  return (
    <>
      <Files subject="Mean" owner={field} path={map(false)} formats={MAP_FORMATS} />
      <Files subject="Variance" owner={field} path={map(true)} formats={MAP_FORMATS} />
      <Files subject="Posterior" owner={field} path={history} formats={TABLE_FORMATS} />
    </>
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
        {MAP_FORMATS.map((format) => (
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
        {layers.field && isFieldLayer(layers.layer) ? (
          <FieldRows session={session} field={layers.field} />
        ) : (
          mapRow(layers.layer)
        )}
        {layers.versus && mapRow(layers.versus)}
        {Object.entries(tablesOf(rover)).map(([subject, table]) => (
          <Files
            key={table}
            subject={subject}
            owner={rover.name}
            path={`${roverPath(session, rover.name)}/${table}`}
            formats={TABLE_FORMATS}
          />
        ))}
      </ul>
      <Failure detail={ros.failure} />
    </Panel>
  );
}
