// Values from 0 to 1 over time, each in a lane of its own, so that no colour has to tell them apart.
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Tone } from "../state/condition";
import { useStore } from "../state/store";
import { type Palette, palette as paletteStore, translucent } from "../ui/theme";
import { useSize } from "../ui/use-size";
import { timeAxis } from "./time-axis";

/** A lane's height with the gap above it, where its values take 1. */
const PITCH = 1.25;
/** Room for the first and last labels of the time axis. */
export const SIDE_PADDING = 30;

interface Props {
  label: string;
  /** From the top, each filled from its `baseline` or else from 0. Must keep its identity. */
  lanes: readonly { tone: Tone | "accent"; baseline?: number }[];
  /** Times, then a column for each lane. Null is a gap. */
  data: uPlot.AlignedData;
  from: number;
  to: number;
  /** The time of the sample under the pointer. */
  onPoint: (t: number | null) => void;
}

function laneScale(index: number, count: number): uPlot.Scale {
  const low = -(count - 1 - index) * PITCH;
  return { auto: false, range: [low, low + count * PITCH] };
}

function drawLanes(plot: uPlot, count: number, colour: string) {
  plot.ctx.save();
  plot.ctx.fillStyle = colour;
  const { left, top, width, height } = plot.bbox;
  const pitch = height / count;
  for (let lane = 1; lane <= count; lane++)
    plot.ctx.fillRect(left, top + lane * pitch, width, -pitch / PITCH);
  plot.ctx.restore();
}

function optionsFor(lanes: Props["lanes"], palette: Palette, onPoint: Props["onPoint"]) {
  const scales = lanes.map((_, index) => [`lane${index}`, laneScale(index, lanes.length)] as const);
  const series = lanes.map(({ tone, baseline = 0 }, index) => ({
    scale: `lane${index}`,
    stroke: palette[tone],
    fill: translucent(palette[tone], 0.28),
    fillTo: baseline,
    width: 1.25,
    points: { show: false },
  }));
  return {
    padding: [0, SIDE_PADDING, 0, SIDE_PADDING],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, setScale: false } },
    scales: { x: { time: false }, ...Object.fromEntries(scales) },
    series: [{}, ...series],
    axes: [timeAxis(palette), { show: false, scale: "lane0" }],
    hooks: {
      drawClear: [(plot) => drawLanes(plot, lanes.length, palette.sunken)],
      setCursor: [({ cursor, data }) => onPoint(data[0][cursor.idx ?? -1] ?? null)],
    },
  } satisfies Partial<uPlot.Options>;
}

export function LaneChart({ label, lanes, data, from, to, onPoint }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>();
  const size = useSize(holder);
  const palette = useStore(paletteStore);

  useLayoutEffect(() => {
    if (!holder.current || size.width === 0) return;
    const options = { ...size, ...optionsFor(lanes, palette, onPoint) };
    const created = (plot.current = new uPlot(options, data, holder.current));
    return () => {
      created.destroy();
      plot.current = undefined;
      onPoint(null);
    };
  }, [lanes, palette, size, onPoint]);

  useLayoutEffect(() => {
    plot.current?.setData(data, false);
    plot.current?.setScale("x", { min: from, max: to });
  }, [lanes, palette, size, data, from, to]);

  return <div ref={holder} class="lane-chart" role="img" aria-label={label} />;
}
