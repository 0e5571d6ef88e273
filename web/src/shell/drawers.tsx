// What concerns the whole session and is seldom wanted: a menu, and a drawer for each entry.
import type { ComponentChildren } from "preact";
import { WebhookPanel } from "../alerts/WebhookPanel";
import type { Rover, User } from "../api/types";
import { WhatIf } from "../compare/WhatIf";
import { ExportPanel } from "../panels/ExportPanel";
import { PriorPanel } from "../panels/PriorPanel";
import { HazardsPanel } from "../rescue/HazardsPanel";
import { PolicyPanel } from "../rescue/PolicyPanel";
import type { Marking } from "../rescue/use-marking";
import { ConnectRover } from "../setup/ConnectRover";
import { RoverSettings } from "../setup/RoverSettings";
import { SessionSettings } from "../setup/SessionSettings";
import type { LiveSession } from "../state/live-session";
import { mayAdminister, mayOperate } from "../state/login";
import type { Layers } from "../state/use-layers";
import { Menu } from "../ui/Menu";

export interface Drawer {
  title: string;
  subject?: string;
  /** Names it in the style sheets. */
  kind: string;
  content: ComponentChildren;
}

interface Subject {
  session: LiveSession;
  user: User;
  rover: Rover | undefined;
  layers: Layers;
  /** Absent unless hazards may be changed. */
  marking: Marking | undefined;
}

/** Those that this user has a use for, in the menu's groups. */
export function drawersOf({ session, user, rover, layers, marking }: Subject): Drawer[][] {
  const operating = mayOperate(user) && session.at.value === null;
  const drawer = (title: string, kind: string, content: ComponentChildren, subject?: string) =>
    content ? [{ title, subject, kind, content }] : [];
  const settings = operating && rover && <RoverSettings key={rover.name} {...{ session, rover }} />;
  return [
    [
      drawer(
        "Export",
        "export",
        rover && <ExportPanel session={session.name} {...{ rover, layers }} />,
      ),
      drawer("What if", "wide", mayOperate(user) && rover && <WhatIf session={session} />),
    ],
    [
      drawer("Hazards", "hazards", <HazardsPanel {...{ session, marking }} />),
      drawer("Rescue policy", "policy", <PolicyPanel {...{ session, operating }} />),
      drawer("Prior map", "prior", <PriorPanel session={session.name} operating={operating} />),
    ],
    [
      drawer("Connect a rover", "wide", operating && <ConnectRover {...{ session, user }} />),
      drawer("Rover settings", "wide", settings, rover?.name),
      drawer("Session settings", "wide", operating && <SessionSettings session={session} />),
      drawer("Webhook", "webhook", mayAdminister(user) && <WebhookPanel />),
    ],
  ].map((group) => group.flat());
}

export function SessionMenu(props: { drawers: Drawer[][]; open: (title: string) => void }) {
  const entry = ({ title }: Drawer, close: () => void) => {
    const choose = () => {
      close();
      props.open(title);
    };
    return (
      <li key={title}>
        <button type="button" onClick={choose}>
          {title}
        </button>
      </li>
    );
  };
  return (
    <Menu label="Manage">
      {(close) =>
        props.drawers.map((group, index) => (
          <ul key={index}>{group.map((drawer) => entry(drawer, close))}</ul>
        ))
      }
    </Menu>
  );
}
