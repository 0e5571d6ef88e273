import { useMemo, useState } from "preact/hooks";
import type { Stretch } from "../api/moments";
import type { Rover } from "../api/types";
import { address, amendAddress } from "../state/address";
import type { LiveSession } from "../state/live-session";
import { useStore } from "../state/store";
import { WINDOWS } from "../state/use-series";
import { exactTime } from "../time/words";
import { Failure } from "../ui/action";
import { count, counted } from "../ui/format";
import { Segments } from "../ui/Segments";
import { figureOf } from "./figure";
import { Graph } from "./Graph";
import { type Plotted, type PlotWindow, usePlot, usePlotNames } from "./use-plot";
import { valueText } from "./value-scale";
import "./plot.css";

function NameChoice({ names, name }: { names: string[]; name: string }) {
  const groupOf = (one: string) => one.split(".")[0];
  return (
    <select
      aria-label="Value to plot"
      value={name}
      onChange={({ currentTarget }) => amendAddress({ plot: currentTarget.value })}
    >
      {[...new Set(names.map(groupOf))].map((group) => (
        <optgroup key={group} label={group}>
          {names
            .filter((one) => groupOf(one) === group)
            .map((one) => (
              <option key={one} value={one}>
                {one}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

function Shown(props: { plot: Plotted; at: number | null; zoom: (range: Stretch) => void }) {
  const { plot, at, zoom } = props;
  const figure = useMemo(() => figureOf(plot.name, plot.rows, plot.range), [plot]);
  const [pointed, point] = useState<number | null>(null);
  const { dots } = figure;
  if (dots.length === 0)
    return <p class="empty">No samples of {plot.name} in this window. “All” shows every one.</p>;
  const read = dots[pointed ?? -1] ?? dots.findLast(({ t }) => t <= (at ?? Infinity));
  const offScale = dots.filter((dot) => dot.offScale).length;
  return (
    <>
      <p class="plot-reading" aria-live={pointed === null ? "off" : "polite"}>
        <strong>{read ? valueText(read.value) : "–"}</strong>{" "}
        <span class="muted">{read ? `at ${exactTime(read.t)}` : "No sample by this moment"}</span>
      </p>
      <Graph label={`${plot.name} over time`} {...{ figure, at, pointed, point, zoom }} />
      <p class="plot-notes muted">
        <span>
          {counted(plot.samples, "sample")}
          {dots.length < plot.samples && `, drawn as ${count(dots.length)} with the extremes`}
        </span>
        {offScale > 0 && <span class="plot-warning">▲ {count(offScale)} off scale</span>}
        <span>Drag to zoom</span>
      </p>
    </>
  );
}

function NamedPlot(props: { session: LiveSession; rover: string; names: string[]; name: string }) {
  const { session, rover, names, name } = props;
  const [span, setSpan] = useState<number | undefined>(300);
  const [zooms, setZooms] = useState<Stretch[]>([]);
  const window: PlotWindow = zooms.at(-1) ?? span;
  const { value: plot, failure } = usePlot(session, rover, name, window);
  const at = useStore(session.at);
  const choose = (seconds: number | undefined) => {
    setSpan(seconds);
    setZooms([]);
  };
  return (
    <>
      <header>
        <NameChoice {...{ names, name }} />
        {zooms.length > 0 && (
          <button type="button" class="toggle" onClick={() => setZooms(zooms.slice(0, -1))}>
            Undo zoom
          </button>
        )}
        <Segments
          label="Window of the plot"
          options={WINDOWS}
          chosen={zooms.length > 0 ? NaN : span}
          choose={choose}
        />
      </header>
      <Failure detail={failure} />
      {plot?.name === name ? (
        <Shown {...{ plot, at }} zoom={(range) => setZooms([...zooms, range])} />
      ) : (
        !failure && <p class="empty">Loading…</p>
      )}
    </>
  );
}

function NothingToPlot() {
  return (
    <div class="empty">
      <strong>Nothing to plot yet</strong>
      <p>Any number in a record can be plotted, such as:</p>
      <code>{'{"t": 1.5, "values": {"battery": 0.83}}'}</code>
    </div>
  );
}

/** Any number that a rover reports, over time. */
export function ValuePlot({ session, rover }: { session: LiveSession; rover: Rover }) {
  const { value: names, failure } = usePlotNames(session, rover.name);
  const wanted = useStore(address).plot;
  const name =
    names?.find((one) => one === wanted) ??
    names?.find((one) => one.startsWith("values.")) ??
    names?.[0];
  return (
    <section class="value-plot" aria-label="Plot">
      {names && name && <NamedPlot {...{ session, names, name }} rover={rover.name} />}
      {names?.length === 0 && <NothingToPlot />}
      {!names && (failure ? <Failure detail={failure} /> : <p class="empty">Loading…</p>)}
    </section>
  );
}
