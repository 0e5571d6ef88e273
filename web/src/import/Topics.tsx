import type { Topic } from "../api/uploads";
import { count, counted } from "../ui/format";

/** The station's word for leaving a member out. */
const NO_TOPIC = "none";

interface Props {
  topics: Topic[];
  /** By member: the topic that the user has put in place of the station's choice. */
  chosen: Record<string, string>;
  choose: (chosen: Record<string, string>) => void;
}

/** The members that no topic gives by itself, or that another could. */
function openChoices(topics: Topic[]) {
  const members = new Set(topics.flatMap((topic) => topic.could_give));
  return [...members]
    .map((member) => ({
      member,
      usual: topics.find(({ gives }) => gives.includes(member))?.name,
      offers: topics.filter((topic) => [...topic.gives, ...topic.could_give].includes(member)),
    }))
    .filter(({ usual, offers }) => !usual || offers.length > 1);
}

const usesOf = ({ name, gives }: Topic, chosen: Props["chosen"]) => [
  ...gives.filter((member) => !chosen[member]),
  ...Object.keys(chosen).filter((member) => chosen[member] === name),
];

function TopicTable({ topics, chosen }: Omit<Props, "choose">) {
  return (
    <div class="topics" role="group" aria-label="Topics" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>{counted(topics.length, "topic")}</th>
            <th>Messages</th>
            <th>Gives</th>
          </tr>
        </thead>
        <tbody>
          {topics.map((topic) => (
            <tr key={topic.name}>
              <td>
                {topic.name} <span class="muted">{topic.type}</span>
              </td>
              <td>{count(topic.messages)}</td>
              <td>
                {usesOf(topic, chosen).join(", ") || (
                  <span class="muted">
                    {topic.could_give.length > 0 ? "Nothing unless chosen" : "Nothing"}
                  </span>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Topics({ topics, chosen, choose }: Props) {
  const pick = (member: string, topic: string) =>
    choose(
      Object.fromEntries(Object.entries({ ...chosen, [member]: topic }).filter(([, name]) => name)),
    );
  return (
    <>
      <TopicTable topics={topics} chosen={chosen} />
      <div class="fields">
        {openChoices(topics).map(({ member, usual, offers }) => (
          <label key={member}>
            Take {member} from
            <select
              value={chosen[member] ?? usual ?? ""}
              onChange={(event) => pick(member, event.currentTarget.value)}
            >
              {!usual && <option value="">Not chosen</option>}
              {offers.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
              {offers.length > 1 && <option value={NO_TOPIC}>No topic</option>}
            </select>
          </label>
        ))}
      </div>
    </>
  );
}
