import { useState } from "preact/hooks";
import { chooseMoment } from "../state/address";
import { useStationTime } from "../state/clock";
import type { Link, LiveSession } from "../state/live-session";
import { duration, moment } from "../ui/format";
import { Icon } from "../ui/Icon";

const LOOKS = {
  connecting: { label: "Connecting", tone: "quiet", icon: "ring" },
  live: { label: "Connected", tone: "good", icon: "dot" },
  lost: { label: "Disconnected", tone: "warning", icon: "silent" },
} as const;

export function LinkBadge({ link }: { link: Link }) {
  if (link === "gone") return null;
  const { label, tone, icon } = LOOKS[link];
  return (
    <span class={`badge ${tone}`} role="status">
      <Icon name={icon} />
      {label}
    </span>
  );
}

export function LostLinkBanner({ session }: { session: LiveSession }) {
  const now = useStationTime();
  const [lostAt] = useState(now);
  return (
    <div class="banner lost-link" role="alert">
      <Icon name="silent" />
      <strong>Connection to the station lost</strong>
      <span class="banner-detail">
        What you see is out of date.{" "}
        <span aria-hidden="true">Reconnecting for {duration(Math.max(now - lostAt, 0))}…</span>
      </span>
      <button type="button" onClick={() => session.reconnect()}>
        Retry now
      </button>
    </div>
  );
}

export function PastBanner({ at }: { at: number }) {
  return (
    <div class="banner past-banner">
      <Icon name="wait" />
      <strong>Looking at the past</strong>
      <span class="banner-detail">
        As it was at {moment(at, useStationTime())}. New alerts still appear here.
      </span>
      <button type="button" onClick={() => chooseMoment(null)}>
        Return to the present
      </button>
    </div>
  );
}
