import type { ComponentChildren } from "preact";
import { fieldMap, fieldPath } from "../api/fields";
import { roverPath, sessionPath } from "../api/http";
import { fetchRosMap, isFieldLayer, LAYER_NAMES, type MapLayer, mapPath } from "../api/maps";
import { pathAt } from "../api/moments";
import { hasSonar } from "../api/sonar";
import type { Rover } from "../api/types";
import { address } from "../state/address";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { exactTime } from "../time/words";
import { Failure, useAction } from "../ui/action";
import { Download } from "../ui/Download";
import { capitalised } from "../ui/format";

const MAP_FORMATS = ["tif", "npy", "csv", "json"];
const TABLE_FORMATS = ["csv", "ndjson"];
const TRACK_FORMATS = ["tum", "geojson"];
const TRACKS = ["pose", "odometry", "trajectory"];
/** A browser says nothing when it has finished reading a blob. */
const BLOB_LIFE_MS = 60_000;

async function saveRosMap(session: string, layer: string) {
  for (const { name, content } of await fetchRosMap(session, layer, address.value.at ?? null)) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
  }
}

const seriesOf = (rover: Rover) => [
  "pose",
  ...(rover.state.fields.length > 0 ? ["odometry", "trajectory"] : []),
  "mobility",
  ...(hasSonar(rover) ? ["dropouts"] : []),
  ...(rover.state.tracking ? ["tracking"] : []),
];

const settled = (path: string) => pathAt(`${path}?settled=true`, address.value.at ?? null);

/** `path` has no extension. */
const downloads = (subject: string, path: string, formats: string[]) =>
  formats.map((format) => (
    <Download key={format} {...{ subject, format }} path={settled(`${path}.${format}`)} />
  ));

function Row(props: { subject: string; owner?: string; children: ComponentChildren }) {
  return (
    <li>
      <span>
        {props.subject} {props.owner && <span class="muted">of {props.owner}</span>}
      </span>
      <div>{props.children}</div>
    </li>
  );
}

function MapRow(props: { subject: string; owner?: string; session: string; layer: string }) {
  const { subject, owner, session, layer } = props;
  const ros = useAction();
  const figure = `${settled(mapPath(session, layer, "png"))}&legend=true`;
  return (
    <Row {...{ subject, owner }}>
      <Download subject={subject} format="png" path={figure} />
      {downloads(subject, `${sessionPath(session)}/maps/${layer}`, MAP_FORMATS)}
      <button
        type="button"
        aria-label={`${subject} as ROS files`}
        title={`${layer}.pgm and ${layer}.yaml`}
        aria-busy={ros.busy}
        onClick={() => ros.run(() => saveRosMap(session, layer))}
      >
        ROS
      </button>
      <Failure detail={ros.failure} />
    </Row>
  );
}

function FieldRows({ session, field }: { session: string; field: string }) {
  return (
    <>
      <MapRow subject="Mean" owner={field} session={session} layer={fieldMap(field, false)} />
      <MapRow subject="Variance" owner={field} session={session} layer={fieldMap(field, true)} />
      <Row subject="Posterior" owner={field}>
        {downloads("Posterior", `${fieldPath(session, field)}/history`, TABLE_FORMATS)}
      </Row>
    </>
  );
}

function RoverRows({ session, rover }: { session: string; rover: Rover }) {
  const path = roverPath(session, rover.name);
  return (
    <>
      <Row subject="Telemetry" owner={rover.name}>
        {downloads("Telemetry", `${path}/telemetry`, TABLE_FORMATS)}
      </Row>
      {seriesOf(rover).map((series) => {
        const subject = capitalised(series);
        return (
          <Row key={series} subject={subject} owner={rover.name}>
            {downloads(subject, `${path}/series/${series}`, TABLE_FORMATS)}
            {TRACKS.includes(series) &&
              downloads(subject, `${path}/tracks/${series}`, TRACK_FORMATS)}
          </Row>
        );
      })}
    </>
  );
}

function mapTitle(layer: MapLayer, sonar: boolean) {
  if (layer === "entropy") return "Entropy map";
  return sonar ? LAYER_NAMES[layer] : "Map";
}

export function ExportPanel(props: { session: string; rover: Rover; layers: Layers }) {
  const { session, rover, layers } = props;
  const { at } = useStore(address);
  const mapRow = (layer: MapLayer) => (
    <MapRow key={layer} subject={mapTitle(layer, layers.sonar)} {...{ session, layer }} />
  );
  return (
    <>
      {at !== undefined && <p class="muted">As of {exactTime(at)}. The archive is always whole.</p>}
      <ul>
        {layers.field && isFieldLayer(layers.layer) ? (
          <FieldRows session={session} field={layers.field} />
        ) : (
          mapRow(layers.layer)
        )}
        {layers.versus && mapRow(layers.versus)}
        <RoverRows session={session} rover={rover} />
        <Row subject="Session archive">
          <Download
            subject="Session archive"
            format="zip"
            path={`${sessionPath(session)}/archive.zip?settled=true`}
          />
        </Row>
      </ul>
    </>
  );
}
