import { API_ROOT } from "../api/http";

/** The rest are known by their extensions, in capitals. */
const LABELS: Record<string, string> = { tif: "GeoTIFF", npy: "npy", geojson: "GeoJSON" };

/** A plain link, so that the browser streams a file of any size to disk. The station names it. */
export function Download({
  subject,
  format,
  path,
}: {
  subject: string;
  format: string;
  path: string;
}) {
  const label = LABELS[format] ?? format.toUpperCase();
  return (
    <a class="button" download="" href={API_ROOT + path} aria-label={`${subject} as ${label}`}>
      {label}
    </a>
  );
}
