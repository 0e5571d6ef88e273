// The large view of the chosen rover, and what goes under it.
import { useLayoutEffect, useState } from "preact/hooks";
import { type Period, seesLandmarks } from "../api/routes";
import type { Rover } from "../api/types";
import { type Aim, MapView } from "../map/MapView";
import { AttachedView } from "../network/AttachedView";
import { AttachmentChoice } from "../network/AttachmentChoice";
import { NavigationView } from "../network/NavigationView";
import type { Marking } from "../rescue/use-marking";
import { NoRepeat } from "../route/NoRepeat";
import { RouteMap } from "../route/RouteMap";
import { TeachPanel, TeachToggle } from "../route/TeachPanel";
import { TrackingPanel } from "../route/TrackingPanel";
import { address, chooseView, type View } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { type Orders, useOrders } from "../state/use-orders";
import { useRepeat } from "../state/use-repeat";
import type { Sonar } from "../state/use-sonar";
import { Segments } from "../ui/Segments";
import { LayerChoice } from "./LayerChoice";
import { RoverPanel } from "./RoverPanel";
import { TaskBar } from "./TaskBar";

const VIEWS: { label: string; value: View }[] = [
  { label: "Map", value: "map" },
  { label: "Route", value: "route" },
  { label: "Navigation network", value: "navigation" },
  { label: "Attached network", value: "network" },
];

interface Props {
  session: LiveSession;
  rover: Rover;
  layers: Layers;
  sonar: Sonar;
  marking: Marking;
  operating: boolean;
}

/** A click has one purpose, so whichever was asked for last cancels the other. */
function useAim(rover: string, orders: Orders, marking: Marking): Aim | undefined {
  const sending = orders.asking === "goal";
  useLayoutEffect(() => {
    if (sending) marking.cancel();
  }, [sending]);
  useLayoutEffect(() => {
    if (marking.aiming) orders.ask(null);
  }, [marking.aiming]);
  if (marking.aiming) return { prompt: "Click the middle of the hazard.", take: marking.mark };
  return sending ? { prompt: `Click where ${rover} should go.`, take: orders.send } : undefined;
}

export function Stage({ session, rover, layers, sonar, marking, operating }: Props) {
  const { view = "map" } = useStore(address);
  const orders = useOrders(session.name, rover.name);
  const aim = useAim(rover.name, orders, marking);
  const whose = `${session.name}/${rover.name}`;
  const repeating = view === "route" && rover.state.task.kind === "repeat";
  const repeat = useRepeat(session, repeating ? rover : undefined);
  // What has been picked of its drive, while a route is being taught.
  const [period, setPeriod] = useState<Period | null>(null);
  useLayoutEffect(() => setPeriod(null), [whose]);
  return (
    <>
      <div class="stage">
        <div class="toolbar">
          <Segments label="View" options={VIEWS} chosen={view} choose={chooseView} />
          <div class="end">
            {view === "map" && operating && seesLandmarks(rover) && (
              <TeachToggle {...{ period, setPeriod }} />
            )}
            {view === "map" && <LayerChoice layers={layers} />}
            {view === "network" && operating && (
              <AttachmentChoice key={whose} session={session.name} rover={rover} />
            )}
          </div>
        </div>
        {view === "map" && (
          <MapView chosen={rover.name} {...{ session, layers, sonar, aim, period }} />
        )}
        {repeating && <RouteMap key={whose} {...{ session, rover, repeat }} />}
        {view === "route" && !repeating && <NoRepeat rover={rover} />}
        {view === "navigation" && (
          <NavigationView key={whose} session={session.name} rover={rover} />
        )}
        {view === "network" && <AttachedView key={whose} rover={rover} />}
      </div>
      <TaskBar rover={rover} field={layers.field} orders={operating ? orders : undefined} />
      {view === "map" && period && (
        <TeachPanel rover={rover.name} {...{ session, period, setPeriod }} />
      )}
      {view === "map" && !period && <RoverPanel {...{ session, rover, operating }} />}
      {repeating && <TrackingPanel belief={repeat.belief} {...{ session, rover }} />}
    </>
  );
}
