import { deletePrior, fetchPrior, type Prior, storePrior } from "../api/prior";
import { useStationTime } from "../state/clock";
import { useFetched } from "../state/use-fetched";
import { Failure, useAction } from "../ui/action";
import { Facts } from "../ui/Facts";
import { count, degrees, distance, moment, place } from "../ui/format";

const REFRESH_MS = 5000;

interface Props {
  session: string;
  operating: boolean;
}

function Summary({ prior }: { prior: Prior }) {
  const [x, y, yaw] = prior.origin;
  const facts = {
    Image: prior.image,
    Size: `${count(prior.width)} × ${count(prior.height)} cells of ${distance(prior.resolution)}`,
    Origin: `${place({ x, y })}, ${degrees(yaw)}`,
    Cells: `${count(prior.occupied_cells)} occupied, ${count(prior.free_cells)} free`,
    "Set by": `${prior.set_by} at ${moment(prior.set_at, useStationTime())}`,
  };
  return <Facts facts={facts} />;
}

function Changes(props: { session: string; present: boolean; changed: () => void }) {
  const { session, present, changed } = props;
  const { busy, failure, run } = useAction();
  const submit = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const form = event.currentTarget;
    run(async () => {
      await storePrior(session, new FormData(form));
      form.reset();
      changed();
    });
  };
  const remove = () => run(() => deletePrior(session).then(changed));
  return (
    <form class="upload" onSubmit={submit}>
      <label>
        <span class="muted">YAML</span>
        <input type="file" name="yaml" accept=".yaml,.yml" required />
      </label>
      <label>
        <span class="muted">Image</span>
        <input type="file" name="image" accept=".pgm,.png" required />
      </label>
      <Failure detail={failure} />
      <div>
        <button aria-busy={busy}>{present ? "Replace" : "Upload"}</button>
        {present && (
          <button type="button" aria-busy={busy} onClick={remove}>
            Remove
          </button>
        )}
      </div>
    </form>
  );
}

export function PriorPanel({ session, operating }: Props) {
  const fetched = useFetched((signal) => fetchPrior(session, signal), [session], {
    everyMs: REFRESH_MS,
  });
  const { value: prior, failure, refresh } = fetched;
  return (
    <>
      {prior === "none" && (
        <p class="empty">
          None.{operating && " Start from a ROS map: its YAML, and its PGM or PNG."}
        </p>
      )}
      {prior && prior !== "none" && <Summary prior={prior} />}
      <Failure detail={failure} />
      {prior && operating && (
        <Changes session={session} present={prior !== "none"} changed={refresh} />
      )}
    </>
  );
}
