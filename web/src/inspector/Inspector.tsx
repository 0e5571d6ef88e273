import { hasSonar } from "../api/sonar";
import type { Rover } from "../api/types";
import { CommandsPanel } from "../commands/CommandsPanel";
import { FieldPanel } from "../panels/FieldPanel";
import { MobilityHistory } from "../panels/MobilityHistory";
import { SonarPanel } from "../panels/SonarPanel";
import type { RoverProps } from "../panels/Stage";
import { TaskBar } from "../panels/TaskBar";
import { ValuePlot } from "../plot/ValuePlot";
import { TrackingPanel } from "../route/TrackingPanel";
import { address, amendAddress } from "../state/address";
import { useStore } from "../state/store";
import { type Tab, Tabs } from "../ui/Tabs";
import { NetworkSummary } from "./NetworkSummary";
import { Vitals } from "./Vitals";

type Props = RoverProps & { calibrate: () => void };

/** Those that apply to this rover. */
function tabsOf({ session, rover, layers, sonar, repeat, operating, calibrate }: Props): Tab[] {
  const { field, fields } = layers;
  const { tracking, network } = rover.state;
  const contents = {
    Mobility: <MobilityHistory {...{ session, rover, calibrate }} />,
    Route: tracking && <TrackingPanel belief={repeat.belief} {...{ session, rover }} />,
    Field: field && <FieldPanel {...{ session, field, fields }} />,
    Sonar: hasSonar(rover) && <SonarPanel {...{ rover, sonar }} />,
    Network: network && <NetworkSummary diagnosis={network} />,
    Values: <ValuePlot {...{ session, rover }} />,
    Commands: <CommandsPanel rover={rover.name} {...{ session, operating }} />,
  };
  return Object.entries(contents)
    .filter(([, content]) => content)
    .map(([label, content]) => ({ name: label.toLowerCase(), label, content }));
}

/** The tab that goes with what the stage shows. */
function usualTab(rover: Rover, view = "map") {
  if (view !== "map") return view;
  if (rover.state.fields.length > 0) return "field";
  return hasSonar(rover) ? "sonar" : "mobility";
}

export function Inspector(props: Props) {
  const { session, rover, layers, orders, operating } = props;
  const { tab, view } = useStore(address);
  const tabs = tabsOf(props);
  const offered = (wanted?: string) => tabs.find(({ name }) => name === wanted)?.name;
  return (
    <section class="inspector" aria-label={`Rover ${rover.name}`}>
      <Vitals {...{ session, rover }} />
      <TaskBar rover={rover} field={layers.field} orders={operating ? orders : undefined} />
      <Tabs
        label={`About ${rover.name}`}
        tabs={tabs}
        chosen={offered(tab) ?? offered(usualTab(rover, view)) ?? "mobility"}
        choose={(tab) => amendAddress({ tab })}
      />
    </section>
  );
}
