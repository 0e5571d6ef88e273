import { useState } from "preact/hooks";
import { AlertBanner } from "../alerts/AlertBanner";
import { useAlarm } from "../alerts/sound";
import type { Session, User } from "../api/types";
import { StopAll } from "../commands/StopAll";
import { LinkBadge, LostLinkBanner, PastBanner } from "../panels/LinkStatus";
import { SessionSwitcher, TopBar } from "../panels/TopBar";
import { RescueBanner } from "../rescue/Rescues";
import { useMarking } from "../rescue/use-marking";
import { needsOperator } from "../rescue/words";
import { drawersOf, SessionMenu } from "../shell/drawers";
import { SoundSwitch } from "../shell/Preferences";
import { Workspace } from "../shell/Workspace";
import { address } from "../state/address";
import { needsAttention } from "../state/alerts";
import { LiveSession } from "../state/live-session";
import { mayOperate } from "../state/login";
import { titleOf } from "../state/session-list";
import { useStore } from "../state/store";
import { useLayers } from "../state/use-layers";
import { useOwned } from "../state/use-owned";
import { TimeBar } from "../time/TimeBar";
import { Dialog } from "../ui/Dialog";
import { useTitle } from "../ui/use-title";

/** The first rover, unless the address names another. */
function useChosenRover(session: LiveSession) {
  const wanted = useStore(address).rover;
  const rovers = useStore(session.rovers);
  return rovers.find(({ name }) => name === wanted) ?? rovers[0];
}

/** Reaches someone who is looking elsewhere: by the tab's title, and by sound. */
function useSummons(session: LiveSession) {
  const lost = useStore(session.link) === "lost";
  const description = useStore(session.description);
  const alerts = useStore(session.liveAlerts).filter(needsAttention);
  const rescues = useStore(session.rescues).filter(needsOperator);
  const marks = `${alerts.length ? `(${alerts.length}) ` : ""}${lost ? "Disconnected · " : ""}`;
  useTitle(marks + (description ? titleOf(description) : session.name));
  useAlarm([
    ...alerts.map(({ id }) => `alert ${id}`),
    ...rescues.map(({ id }) => `rescue ${id}`),
    ...(lost ? ["link"] : []),
  ]);
}

function Opening({ name }: { name: string }) {
  return (
    <main class="sheet">
      <p class="empty">Opening {name}… If this lasts, check that the station is running.</p>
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
  const at = useStore(session.at);
  const rover = useChosenRover(session);
  const layers = useLayers(session);
  const marking = useMarking(name);
  const operating = mayOperate(user) && at === null;
  const [opened, open] = useState<string>();
  const drawers = drawersOf({
    session,
    user,
    rover,
    layers,
    marking: operating ? marking : undefined,
  });
  const drawer = drawers.flat().find(({ title }) => title === opened);
  useSummons(session);
  const tools = description && (
    <>
      <SessionMenu {...{ drawers, open }} />
      <SoundSwitch />
    </>
  );
  return (
    <>
      <TopBar user={user} tools={tools}>
        <SessionSwitcher sessions={sessions} current={name} />
        <LinkBadge link={link} />
        {mayOperate(user) && <StopAll key={name} session={session} />}
      </TopBar>
      <div class="banners">
        {link === "lost" && <LostLinkBanner session={session} />}
        <AlertBanner session={session} operating={mayOperate(user)} />
        <RescueBanner session={session} />
        {at !== null && <PastBanner at={at} />}
      </div>
      {link === "gone" && <MissingSession name={name} />}
      {link !== "gone" && !description && <Opening name={name} />}
      {description && (
        <Workspace {...{ session, rover, layers, marking, operating }}>
          {drawer && (
            <Dialog
              key={`${name}/${drawer.title}`}
              title={drawer.title}
              subject={drawer.subject}
              kind={drawer.kind}
              close={() => open(undefined)}
            >
              {drawer.content}
            </Dialog>
          )}
        </Workspace>
      )}
      {rover && <TimeBar session={session} />}
    </>
  );
}
