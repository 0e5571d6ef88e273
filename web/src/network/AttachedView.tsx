import type { Rover } from "../api/types";
import { linkTo } from "../state/address";
import { Inquiry } from "./Inquiry";

export function AttachedView({ rover }: { rover: Rover }) {
  const { network, recomputed } = rover.state;
  if (network)
    return <Inquiry key={network.name} name={network.name} live={network} revision={recomputed} />;
  return (
    <div class="network">
      <div class="empty">
        <strong>No network is attached to {rover.name}</strong>
        <p>
          An operator can attach one of the{" "}
          <a href={linkTo({ page: "networks" })}>stored networks</a>, to follow its posteriors as
          telemetry arrives.
        </p>
      </div>
    </div>
  );
}
