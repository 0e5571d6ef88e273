import { SEVERITIES } from "../api/types";
import {
  deleteWebhook,
  fetchWebhook,
  storeWebhook,
  testWebhook,
  type Webhook,
} from "../api/webhook";
import { useStationTime } from "../state/clock";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { Facts } from "../ui/Facts";
import { onSubmitted, textOf } from "../ui/form";
import { count, counted, moment } from "../ui/format";
import { SEVERITY_LOOKS } from "./words";

const REFRESH_MS = 2000;

function Delivery({ webhook }: { webhook: Webhook }) {
  const { signed, set_by, set_at, pending, dropped, delivered_at, failure } = webhook;
  const now = useStationTime();
  const facts = {
    "Set by": `${set_by} at ${moment(set_at, now)}, ${signed ? "with" : "without"} a secret`,
    Delivered: delivered_at === null ? "Nothing yet" : `Last at ${moment(delivered_at, now)}`,
    Waiting: counted(pending, "message") + (dropped > 0 ? `, and ${count(dropped)} dropped` : ""),
  };
  return (
    <>
      <Facts facts={facts} />
      {failure && (
        <p class="failure">
          Not delivered after {counted(failure.attempts, "attempt")}: {failure.detail}. The next is
          at {moment(failure.retry_at, now)}.
        </p>
      )}
    </>
  );
}

function Settings({ webhook, changed }: { webhook?: Webhook; changed: () => void }) {
  const { busy, failure, run } = useAction();
  const change = (action: () => Promise<unknown>) => run(() => action().then(changed));
  const save = (form: FormData) => {
    const [url, severity] = [textOf(form, "url"), textOf(form, "severity")];
    change(() => storeWebhook({ url, severity, secret: textOf(form, "secret") || undefined }));
  };
  const button = (label: string, action: () => Promise<unknown>) => (
    <button type="button" aria-busy={busy} onClick={() => change(action)}>
      {label}
    </button>
  );
  const secretHint = webhook?.signed
    ? "Type it again, or go without"
    : "Optional; signs each message";
  return (
    <form class="fields" onSubmit={onSubmitted(save)}>
      <label>
        URL
        <input name="url" required placeholder="https://" defaultValue={webhook?.url} />
      </label>
      <label>
        Secret
        <input name="secret" type="password" autocomplete="new-password" placeholder={secretHint} />
      </label>
      <label>
        Send
        <select name="severity">
          {SEVERITIES.map((severity) => (
            <option key={severity} value={severity} selected={severity === webhook?.severity}>
              {SEVERITY_LOOKS[severity].label} and above
            </option>
          ))}
        </select>
      </label>
      <Failure detail={failure} />
      <div class="buttons">
        <button aria-busy={busy}>Save</button>
        {webhook && button("Send a test", testWebhook)}
        {webhook && button("Remove", deleteWebhook)}
      </div>
    </form>
  );
}

export function WebhookPanel() {
  const { value, failure, refresh } = useFetched(fetchWebhook, [], { everyMs: REFRESH_MS });
  const webhook = value === "none" ? undefined : (value ?? undefined);
  return (
    <>
      {value === "none" && (
        <p class="empty">None. A webhook is sent the alerts of every session.</p>
      )}
      {webhook && <Delivery webhook={webhook} />}
      <Failure detail={failure} />
      {value && <Settings key={webhook?.set_at} webhook={webhook} changed={refresh} />}
    </>
  );
}
