import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { AlertsPanel } from "../alerts/AlertsPanel";
import type { Rover } from "../api/types";
import { Inspector } from "../inspector/Inspector";
import { FirstSteps } from "../panels/FirstSteps";
import { FleetPanel } from "../panels/FleetPanel";
import { Stage } from "../panels/Stage";
import { EndedRescues, OpenRescues } from "../rescue/Rescues";
import type { Marking } from "../rescue/use-marking";
import { address } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import type { Layers } from "../state/use-layers";
import { useOrders } from "../state/use-orders";
import { useRepeat } from "../state/use-repeat";
import { useSonar } from "../state/use-sonar";
import { useShortcuts } from "./use-shortcuts";
import { Verdict } from "./Verdict";

interface Props {
  session: LiveSession;
  rover: Rover | undefined;
  layers: Layers;
  marking: Marking;
  /** May act on what is shown: an operator who is looking at the present. */
  operating: boolean;
}

/** The stage and the inspector, and what they share. */
function ChosenRover({ session, rover, layers, marking, operating }: Props & { rover: Rover }) {
  const { view, tab } = useStore(address);
  const sonar = useSonar(session, rover);
  const orders = useOrders(session.name, rover.name);
  const followed = rover.state.task.kind === "repeat" && (view === "route" || tab === "route");
  const repeat = useRepeat(session, followed ? rover : undefined);
  const [calibrating, setCalibrating] = useState(false);
  // A click on the past must send no rover, and mark no hazard.
  useLayoutEffect(() => {
    orders.ask(null);
    marking.cancel();
  }, [operating]);
  const shared = { session, rover, layers, sonar, orders, repeat, operating };
  return (
    <>
      <Stage {...shared} {...{ marking, calibrating, setCalibrating }} />
      <Inspector {...shared} calibrate={() => setCalibrating(true)} />
    </>
  );
}

/** `children` is the open drawer. */
export function Workspace({ children, ...props }: Props & { children: ComponentChildren }) {
  const { session, rover, operating } = props;
  const past = useStore(session.at) !== null;
  const linked = useStore(session.link) === "live";
  useShortcuts(session, rover?.name);
  return (
    <main class="desk">
      <h1 class="unseen">Session {session.name}</h1>
      <div class={`workspace ${past ? "past" : ""} ${linked ? "" : "unlinked"}`}>
        <div class="sidebar">
          <Verdict session={session} />
          <OpenRescues {...{ session, operating }} />
          <FleetPanel session={session} chosen={rover?.name} />
          <EndedRescues session={session} />
          <AlertsPanel {...{ session, operating }} />
        </div>
        {rover ? (
          <ChosenRover {...props} rover={rover} />
        ) : (
          <div class="sheet">
            <div class="card">
              <h2>Waiting for a rover</h2>
              <FirstSteps session={session.name} />
            </div>
          </div>
        )}
      </div>
      {children}
    </main>
  );
}
