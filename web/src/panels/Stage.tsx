// The large view of the chosen rover, and what goes under it.
import type { Rover } from "../api/types";
import { MapView } from "../map/MapView";
import { AttachedView } from "../network/AttachedView";
import { AttachmentChoice } from "../network/AttachmentChoice";
import { NavigationView } from "../network/NavigationView";
import { address, chooseView, type View } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { useOrders } from "../state/use-orders";
import type { Sonar } from "../state/use-sonar";
import { Segments } from "../ui/Segments";
import { LayerChoice } from "./LayerChoice";
import { RoverPanel } from "./RoverPanel";
import { TaskBar } from "./TaskBar";

const VIEWS: { label: string; value: View }[] = [
  { label: "Map", value: "map" },
  { label: "Navigation network", value: "navigation" },
  { label: "Attached network", value: "network" },
];

interface Props {
  session: LiveSession;
  rover: Rover;
  layers: Layers;
  sonar: Sonar;
  operating: boolean;
}

export function Stage({ session, rover, layers, sonar, operating }: Props) {
  const { view = "map" } = useStore(address);
  const orders = useOrders(session.name, rover.name);
  const send = orders.aiming ? orders.send : undefined;
  const whose = `${session.name}/${rover.name}`;
  return (
    <>
      <div class="stage">
        <div class="toolbar">
          <Segments label="View" options={VIEWS} chosen={view} choose={chooseView} />
          <div class="end">
            {view === "map" && <LayerChoice layers={layers} />}
            {view === "network" && operating && (
              <AttachmentChoice key={whose} session={session.name} rover={rover} />
            )}
          </div>
        </div>
        {view === "map" && <MapView chosen={rover.name} {...{ session, layers, sonar, send }} />}
        {view === "navigation" && (
          <NavigationView key={whose} session={session.name} rover={rover} />
        )}
        {view === "network" && <AttachedView key={whose} rover={rover} />}
      </div>
      <TaskBar rover={rover} orders={operating ? orders : undefined} />
      {view === "map" && <RoverPanel session={session} rover={rover} />}
    </>
  );
}
