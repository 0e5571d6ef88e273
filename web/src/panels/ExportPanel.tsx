import type { ComponentChildren } from "preact";
import { API_ROOT, roverPath } from "../api/http";
import { fetchRosMap, mapPath } from "../api/maps";
import { Failure, useAction } from "../ui/action";
import { Panel } from "../ui/Panel";

const LAYER = "occupancy";
const TABLES = { Telemetry: "telemetry", Pose: "series/pose", Mobility: "series/mobility" };
/** A browser says nothing when it has finished reading a blob. */
const BLOB_LIFE_MS = 60_000;

async function saveRosMap(session: string) {
  for (const { name, content } of await fetchRosMap(session, LAYER)) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
  }
}

/** A plain link, so that the browser streams a file of any size to disk. The station names it. */
function Download({ subject, format, path }: { subject: string; format: string; path: string }) {
  const label = format.toUpperCase();
  return (
    <a
      class="button"
      download=""
      href={`${API_ROOT}${path}?settled=true`}
      aria-label={`${subject} as ${label}`}
    >
      {label}
    </a>
  );
}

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

export function ExportPanel({ session, rover }: { session: string; rover: string }) {
  const ros = useAction();
  return (
    <Panel title="Export" kind="export">
      <ul>
        <Row subject="Map">
          {["png", "json"].map((format) => (
            <Download
              key={format}
              subject="Map"
              format={format}
              path={mapPath(session, LAYER, format)}
            />
          ))}
          <button
            type="button"
            aria-label="Map as ROS files"
            title={`${LAYER}.pgm and ${LAYER}.yaml`}
            aria-busy={ros.busy}
            onClick={() => ros.run(() => saveRosMap(session))}
          >
            ROS
          </button>
        </Row>
        {Object.entries(TABLES).map(([subject, table]) => (
          <Row key={table} subject={subject} owner={rover}>
            {["csv", "ndjson"].map((format) => (
              <Download
                key={format}
                {...{ subject, format }}
                path={`${roverPath(session, rover)}/${table}.${format}`}
              />
            ))}
          </Row>
        ))}
      </ul>
      <Failure detail={ros.failure} />
    </Panel>
  );
}
