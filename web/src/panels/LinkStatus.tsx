import type { Link, LiveSession } from "../state/live-session";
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
  return (
    <div class="banner lost-link" role="alert">
      <Icon name="silent" />
      <strong>Connection to the station lost</strong>
      <span class="banner-detail">What you see is out of date. Reconnecting…</span>
      <button type="button" onClick={() => session.reconnect()}>
        Retry now
      </button>
    </div>
  );
}
