import { NETWORK_FORMATS, networkPath } from "../api/networks";
import { Download } from "../ui/Download";

export function Downloads({ name }: { name: string }) {
  return (
    <>
      {NETWORK_FORMATS.map((format) => (
        <Download
          key={format}
          subject={name}
          format={format}
          path={`${networkPath(name)}.${format}`}
        />
      ))}
    </>
  );
}
