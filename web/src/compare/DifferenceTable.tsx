import type { Difference } from "./differences";

interface Props {
  /** Of the two sessions. */
  names: string[];
  rows: Difference[];
  /** Said if there are no rows. */
  same: string;
}

export function DifferenceTable({ names, rows, same }: Props) {
  if (rows.length === 0) return <p class="empty">{same}</p>;
  const measured = rows.some(({ gap }) => gap);
  return (
    <table class="differences">
      <thead>
        <tr>
          <td />
          {names.map((name, side) => (
            <th key={side}>{name}</th>
          ))}
          {measured && <th>Difference</th>}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ subject, left, right, gap }) => (
          <tr key={subject}>
            <th scope="row">{subject}</th>
            <td>{left}</td>
            <td>{right}</td>
            {measured && <td>{gap}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
