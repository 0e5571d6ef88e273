import { deleteNetwork, fetchNetworks, type NetworkEntry } from "../api/networks";
import type { User } from "../api/types";
import { Downloads } from "../network/Downloads";
import { UploadForm } from "../network/UploadForm";
import { TopBar } from "../panels/TopBar";
import { linkTo } from "../state/address";
import { mayAdminister, mayOperate } from "../state/login";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { count } from "../ui/format";
import { useTitle } from "../ui/use-title";

const REFRESH_MS = 5000;

function NetworkTable(props: { networks: NetworkEntry[]; remove?: (name: string) => void }) {
  const { networks, remove } = props;
  return (
    <table class="listing">
      <thead>
        <tr>
          <th>Network</th>
          <th>Nodes</th>
          <th>Download</th>
          {remove && <th aria-label="Delete" />}
        </tr>
      </thead>
      <tbody>
        {networks.map(({ name, nodes }) => (
          <tr key={name}>
            <td>
              <a href={linkTo({ page: "networks", network: name })}>{name}</a>
            </td>
            <td>{count(nodes)}</td>
            <td class="downloads">
              <Downloads name={name} />
            </td>
            {remove && (
              <td>
                <button
                  type="button"
                  class="plain"
                  aria-label={`Delete ${name}`}
                  onClick={() => remove(name)}
                >
                  Delete…
                </button>
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function NetworksPage({ user }: { user: User }) {
  const {
    value: networks,
    failure,
    refresh,
  } = useFetched(fetchNetworks, [], { everyMs: REFRESH_MS });
  const removal = useAction();
  const remove = (name: string) => {
    if (confirm(`Delete the network “${name}”? This cannot be undone.`))
      removal.run(() => deleteNetwork(name).then(refresh));
  };
  useTitle("Networks");
  return (
    <>
      <TopBar user={user} />
      <main class="sheet">
        <h1>Networks</h1>
        <Failure detail={failure ?? removal.failure} />
        {networks && networks.length > 0 && (
          <NetworkTable networks={networks} remove={mayAdminister(user) ? remove : undefined} />
        )}
        {networks?.length === 0 && <p class="empty">No Bayesian networks are stored yet.</p>}
        {mayOperate(user) && (
          <UploadForm taken={networks?.map(({ name }) => name) ?? []} stored={refresh} />
        )}
      </main>
    </>
  );
}
