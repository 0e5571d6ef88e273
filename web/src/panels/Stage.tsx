// The large view of the chosen rover, and under it the tools that need a wide chart.
import { useLayoutEffect, useState } from "preact/hooks";
import { type Period, seesLandmarks } from "../api/routes";
import type { Rover } from "../api/types";
import { CalibrationPanel } from "../calibration/CalibrationPanel";
import { type Aim, MapView } from "../map/MapView";
import { AttachedView } from "../network/AttachedView";
import { AttachmentChoice } from "../network/AttachmentChoice";
import { NavigationView } from "../network/NavigationView";
import type { Marking } from "../rescue/use-marking";
import { NoRepeat } from "../route/NoRepeat";
import { RouteMap } from "../route/RouteMap";
import { TeachPanel, TeachToggle } from "../route/TeachPanel";
import { address, chooseView, type View } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import type { Orders } from "../state/use-orders";
import type { useRepeat } from "../state/use-repeat";
import type { Sonar } from "../state/use-sonar";
import { Segments } from "../ui/Segments";

const VIEWS: { label: string; value: View }[] = [
  { label: "Map", value: "map" },
  { label: "Route", value: "route" },
  { label: "Navigation network", value: "navigation" },
  { label: "Attached network", value: "network" },
];

export interface RoverProps {
  session: LiveSession;
  rover: Rover;
  layers: Layers;
  sonar: Sonar;
  orders: Orders;
  repeat: ReturnType<typeof useRepeat>;
  operating: boolean;
}

interface Props extends RoverProps {
  marking: Marking;
  calibrating: boolean;
  setCalibrating: (calibrating: boolean) => void;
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

function NoPastNavigation() {
  return (
    <div class="network">
      <div class="empty">
        <strong>Past decisions are not kept</strong>
        <p>Return to the present to see the navigation network at work.</p>
      </div>
    </div>
  );
}

export function Stage(props: Props) {
  const { session, rover, layers, sonar, orders, repeat, marking, operating } = props;
  const { view = "map", at } = useStore(address);
  const aim = useAim(rover.name, orders, marking);
  const whose = `${session.name}/${rover.name}`;
  const repeating = view === "route" && rover.state.task.kind === "repeat";
  // What has been picked of its drive, while a route is being taught.
  const [period, setPeriod] = useState<Period | null>(null);
  useLayoutEffect(() => setPeriod(null), [whose, operating]);
  const teaching = view === "map" && period;
  return (
    <>
      <div class="stage">
        <div class="toolbar">
          <Segments label="View" options={VIEWS} chosen={view} choose={chooseView} />
          <div class="end">
            {view === "map" && operating && seesLandmarks(rover) && (
              <TeachToggle {...{ period, setPeriod }} />
            )}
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
        {view === "navigation" && at !== undefined && <NoPastNavigation />}
        {view === "navigation" && at === undefined && (
          <NavigationView key={whose} session={session.name} rover={rover} />
        )}
        {view === "network" && <AttachedView key={whose} rover={rover} />}
      </div>
      {teaching && <TeachPanel rover={rover.name} {...{ session, period, setPeriod }} />}
      {!teaching && props.calibrating && (
        <CalibrationPanel
          key={whose}
          {...{ session, rover, operating }}
          close={() => props.setCalibrating(false)}
        />
      )}
    </>
  );
}
