import { AlertBanner } from "../alerts/AlertBanner";
import { AlertsPanel } from "../alerts/AlertsPanel";
import { WebhookPanel } from "../alerts/WebhookPanel";
import { hasSonar } from "../api/sonar";
import type { Session, User } from "../api/types";
import { CommandsPanel } from "../commands/CommandsPanel";
import { StopAll } from "../commands/StopAll";
import { ExportPanel } from "../panels/ExportPanel";
import { FieldPanel } from "../panels/FieldPanel";
import { FirstSteps } from "../panels/FirstSteps";
import { FleetPanel } from "../panels/FleetPanel";
import { LinkBadge, LostLinkBanner } from "../panels/LinkStatus";
import { PriorPanel } from "../panels/PriorPanel";
import { SonarPanel } from "../panels/SonarPanel";
import { Stage } from "../panels/Stage";
import { SessionSwitcher, TopBar } from "../panels/TopBar";
import { HazardsPanel } from "../rescue/HazardsPanel";
import { PolicyPanel } from "../rescue/PolicyPanel";
import { RescueBanner, Rescues } from "../rescue/Rescues";
import { useMarking } from "../rescue/use-marking";
import { address } from "../state/address";
import { needsAttention } from "../state/alerts";
import { LiveSession } from "../state/live-session";
import { mayAdminister, mayOperate } from "../state/login";
import { titleOf } from "../state/session-list";
import { useStore } from "../state/store";
import { useLayers } from "../state/use-layers";
import { useOwned } from "../state/use-owned";
import { useSonar } from "../state/use-sonar";
import { useTitle } from "../ui/use-title";

/** The first rover, unless the address names another. */
function useChosenRover(session: LiveSession) {
  const wanted = useStore(address).rover;
  const rovers = useStore(session.rovers);
  return rovers.find(({ name }) => name === wanted) ?? rovers[0];
}

function Workspace({ session, user }: { session: LiveSession; user: User }) {
  const operating = mayOperate(user);
  const marking = useMarking(session.name);
  const rover = useChosenRover(session);
  const layers = useLayers(session);
  const sonar = useSonar(session, rover);
  return (
    <main class="workspace">
      {rover ? (
        <Stage {...{ session, rover, layers, sonar, marking, operating }} />
      ) : (
        <div class="sheet">
          <div class="card">
            <h2>Waiting for a rover</h2>
            <FirstSteps session={session.name} />
          </div>
        </div>
      )}
      <div class="sidebar">
        <Rescues session={session} operating={operating} />
        <FleetPanel session={session} chosen={rover?.name} />
        <AlertsPanel session={session} operating={operating} />
        {rover && hasSonar(rover) && <SonarPanel rover={rover} sonar={sonar} />}
        {layers.field && (
          <FieldPanel session={session} field={layers.field} fields={layers.fields} />
        )}
        {rover && <CommandsPanel session={session} rover={rover.name} operating={operating} />}
        <HazardsPanel session={session} marking={operating ? marking : undefined} />
        <PolicyPanel session={session} operating={operating} />
        {mayAdminister(user) && <WebhookPanel />}
        <PriorPanel key={session.name} session={session.name} operating={operating} />
        {rover && <ExportPanel session={session.name} rover={rover} layers={layers} />}
      </div>
    </main>
  );
}

function MissingSession({ name }: { name: string }) {
  return (
    <main class="sheet">
      <div class="card">
        <h1>There is no session “{name}”</h1>
        <p>It has been deleted, or has not begun. It opens here if a rover starts it.</p>
        <a href="#">All sessions</a>
      </div>
    </main>
  );
}

export function SessionPage(props: { name: string; user: User; sessions: Session[] }) {
  const { name, user, sessions } = props;
  const session = useOwned((signal) => new LiveSession(name, signal), [name]);
  const link = useStore(session.link);
  const description = useStore(session.description);
  const waiting = useStore(session.alerts).filter(needsAttention).length;
  const marks = `${waiting ? `(${waiting}) ` : ""}${link === "lost" ? "Disconnected · " : ""}`;
  useTitle(marks + (description ? titleOf(description) : name));
  return (
    <>
      <TopBar user={user}>
        <SessionSwitcher sessions={sessions} current={name} />
        <LinkBadge link={link} />
        {mayOperate(user) && <StopAll key={name} session={session} />}
      </TopBar>
      <div class="banners">
        {link === "lost" && <LostLinkBanner session={session} />}
        <AlertBanner session={session} operating={mayOperate(user)} />
        <RescueBanner session={session} />
      </div>
      {link === "gone" && <MissingSession name={name} />}
      {description && <Workspace session={session} user={user} />}
    </>
  );
}
