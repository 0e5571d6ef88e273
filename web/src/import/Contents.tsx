import type { ArchiveContents, LogContents } from "../api/uploads";
import { Facts } from "../ui/Facts";
import { count, duration, moment, sentence } from "../ui/format";
import { Icon } from "../ui/Icon";

export function Warnings({ warnings }: { warnings: string[] }) {
  return warnings.length === 0 ? null : (
    <ul class="warnings" aria-label="Warnings">
      {warnings.map((warning) => (
        <li key={warning}>
          <Icon name="warning" />
          {sentence(warning)}
        </li>
      ))}
    </ul>
  );
}

export function LogSummary({ log }: { log: LogContents }) {
  const { format, records, first_t: first, last_t: last } = log;
  const members = Object.entries(log.members).map(([name, have]) => `${name} (${count(have)})`);
  const facts = {
    Format: format,
    ...(records > 0 && { Records: count(records), Holds: members.join(", ") }),
    ...(first != null &&
      last != null && { Time: `${duration(last - first)} from ${moment(first, 0)}` }),
  };
  return (
    <>
      <Facts facts={facts} />
      <Warnings warnings={log.warnings} />
    </>
  );
}

export function ArchiveSummary({ archive }: { archive: ArchiveContents }) {
  const facts = {
    Format: "Session archive",
    Of: archive.title ? `${archive.title} (${archive.session})` : archive.session,
    Rovers: archive.rovers.join(", ") || "None",
    Records: count(archive.records),
  };
  return <Facts facts={facts} />;
}
