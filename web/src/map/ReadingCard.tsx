import type { Reading } from "../api/sonar";
import { useStationTime } from "../state/clock";
import { Facts } from "../ui/Facts";
import { fixed, moment, percentIfKnown } from "../ui/format";
import { tipOf } from "./layers/readings";
import type { Viewport } from "./viewport";

const CARD = { width: 196, height: 100 }; // pixels
const GAP = 12; // pixels
const LEGEND_ROOM = 32; // pixels

/** Beyond the arc, where it hides none of the cone, as far as the map's edges allow. */
function cornerOf(reading: Reading, view: Viewport) {
  const tip = tipOf(reading, view);
  const [across, down] = [Math.cos(reading.theta), -Math.sin(reading.theta)];
  const longer = Math.max(Math.abs(across), Math.abs(down));
  const place = (from: number, towards: number, size: number, room: number) => {
    const start = from + (towards / longer) * (size / 2 + GAP) - size / 2;
    return `${Math.max(Math.min(start, room - size - GAP), GAP)}px`;
  };
  return {
    left: place(tip.x, across, CARD.width, view.width),
    top: place(tip.y, down, CARD.height, view.height - LEGEND_ROOM),
  };
}

export function ReadingCard({ reading, view }: { reading: Reading; view: Viewport }) {
  const { sensor, t, range, echo, p_dropout } = reading;
  const facts = {
    Range: `${echo ? "" : "No echo in "}${fixed(range, 2)} m`,
    Dropout: percentIfKnown(p_dropout),
  };
  const style = { ...cornerOf(reading, view), width: `${CARD.width}px` };
  return (
    <section class="reading-card" aria-label="Reading" style={style}>
      <h3>{sensor}</h3>
      <p class="muted">{moment(t, useStationTime(), 1)}</p>
      <Facts facts={facts} />
    </section>
  );
}
