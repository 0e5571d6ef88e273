import { deleteNetwork, fetchNetworks, type NetworkEntry } from "../api/networks";
import type { User } from "../api/types";
import { Downloads } from "../network/Downloads";
import { UploadForm } from "../network/UploadForm";
import { Loaded } from "../setup/Loaded";
import { linkTo } from "../state/address";
import { mayAdminister, mayOperate } from "../state/login";
import { count } from "../ui/format";
import { RemoveButton, Sheet, Table, useListing } from "./listing";

function NetworkTable(props: { user: User; networks: NetworkEntry[]; refresh: () => void }) {
  const { user, networks, refresh } = props;
  if (networks.length === 0)
    return (
      <p class="empty">
        No Bayesian networks are stored yet.{" "}
        {mayOperate(user) ? "Upload one below." : "An operator can upload one."}
      </p>
    );
  return (
    <Table headings={["Network", "Nodes", "Download"]} actions={mayAdminister(user)}>
      {networks.map(({ name, nodes }) => (
        <tr key={name}>
          <td>
            <a href={linkTo({ page: "networks", network: name })}>{name}</a>
          </td>
          <td>{count(nodes)}</td>
          <td class="downloads">
            <Downloads name={name} />
          </td>
          {mayAdminister(user) && (
            <td>
              <RemoveButton
                {...{ user, name }}
                noun="network"
                remove={() => deleteNetwork(name).then(refresh)}
              />
            </td>
          )}
        </tr>
      ))}
    </Table>
  );
}

export function NetworksPage({ user }: { user: User }) {
  const listing = useListing(fetchNetworks);
  const { value, refresh } = listing;
  return (
    <Sheet user={user} title="Networks">
      <Loaded subject="the networks" fetched={listing}>
        {(networks) => <NetworkTable {...{ user, networks, refresh }} />}
      </Loaded>
      {mayOperate(user) && (
        <UploadForm taken={value?.map(({ name }) => name) ?? []} stored={refresh} />
      )}
    </Sheet>
  );
}
