import { deleteRoute, fetchRoutes, ROUTE_FORMATS, type RouteEntry, routePath } from "../api/routes";
import type { User } from "../api/types";
import { RoutePicture } from "../route/RoutePicture";
import { Loaded } from "../setup/Loaded";
import { linkTo } from "../state/address";
import { Download } from "../ui/Download";
import { counted, duration, fixed, utcClock, utcDate } from "../ui/format";
import { RemoveButton, Sheet, useListing } from "./listing";

function RouteCard({
  user,
  route,
  refresh,
}: {
  user: User;
  route: RouteEntry;
  refresh: () => void;
}) {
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
        <RemoveButton
          {...{ user, name }}
          noun="route"
          remove={() => deleteRoute(name).then(refresh)}
        />
      </footer>
    </li>
  );
}

export function RoutesPage({ user }: { user: User }) {
  const listing = useListing(fetchRoutes);
  return (
    <Sheet user={user} title="Routes">
      {listing.value?.length === 0 && (
        <p class="empty">
          No route has been taught yet. An operator teaches one on a session’s map, from the drive
          of a rover that sees landmarks.
        </p>
      )}
      <Loaded subject="the routes" fetched={listing}>
        {(routes) => (
          <ul class="routes">
            {routes.map((route) => (
              <RouteCard key={route.name} {...{ user, route }} refresh={listing.refresh} />
            ))}
          </ul>
        )}
      </Loaded>
    </Sheet>
  );
}
