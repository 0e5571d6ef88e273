import { deleteRoute, fetchRoutes, ROUTE_FORMATS, type RouteEntry, routePath } from "../api/routes";
import type { User } from "../api/types";
import { TopBar } from "../panels/TopBar";
import { RoutePicture } from "../route/RoutePicture";
import { linkTo } from "../state/address";
import { mayAdminister } from "../state/login";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { Download } from "../ui/Download";
import { counted, duration, fixed, utcClock, utcDate } from "../ui/format";
import { useTitle } from "../ui/use-title";

const REFRESH_MS = 5000;

function RouteCard({ route, remove }: { route: RouteEntry; remove?: (name: string) => void }) {
  const { name, session, rover, taught_by, taught_at } = route;
  return (
    <li class="card" aria-label={name}>
      <RoutePicture {...{ name, taught_at }} />
      <div>
        <h2>{name}</h2>
        <p>
          {fixed(route.length, 1)} m in {duration(route.duration)}, with{" "}
          {counted(route.landmark_count, "landmark")}
        </p>
        <p class="muted">
          Driven by <a href={linkTo({ session, rover })}>{rover}</a> in {session}
        </p>
        <p class="muted">
          Taught by {taught_by}, {utcDate(taught_at)} {utcClock(taught_at)} UTC
        </p>
      </div>
      <footer>
        {ROUTE_FORMATS.map((format) => (
          <Download
            key={format}
            subject={name}
            format={format}
            path={`${routePath(name)}.${format}`}
          />
        ))}
        {remove && (
          <button
            type="button"
            class="plain"
            aria-label={`Delete ${name}`}
            onClick={() => remove(name)}
          >
            Delete…
          </button>
        )}
      </footer>
    </li>
  );
}

export function RoutesPage({ user }: { user: User }) {
  const { value: routes, failure, refresh } = useFetched(fetchRoutes, [], { everyMs: REFRESH_MS });
  const removal = useAction();
  const remove = (name: string) => {
    if (confirm(`Delete the route “${name}”? This cannot be undone.`))
      removal.run(() => deleteRoute(name).then(refresh));
  };
  useTitle("Routes");
  return (
    <>
      <TopBar user={user} />
      <main class="sheet">
        <h1>Routes</h1>
        <Failure detail={failure ?? removal.failure} />
        {routes?.length === 0 && (
          <p class="empty">
            No route has been taught yet. An operator teaches one on a session’s map, from the drive
            of a rover that sees landmarks.
          </p>
        )}
        <ul class="routes">
          {routes?.map((route) => (
            <RouteCard
              key={route.name}
              route={route}
              remove={mayAdminister(user) ? remove : undefined}
            />
          ))}
        </ul>
      </main>
    </>
  );
}
