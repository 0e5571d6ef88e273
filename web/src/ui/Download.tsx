import { API_ROOT } from "../api/http";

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
  const label = format.toUpperCase();
  return (
    <a class="button" download="" href={API_ROOT + path} aria-label={`${subject} as ${label}`}>
      {label}
    </a>
  );
}
