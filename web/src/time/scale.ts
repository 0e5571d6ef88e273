// Lays time out along a line, with long gaps cut out so that they cannot squash the rest.
import type { Stretch } from "../api/moments";
import { roundedUp } from "../chart/scales";
import { CLOCK_STEPS } from "../chart/time-axis";
import { isDated } from "../ui/format";
import { tickLabel, toTheMicrosecond } from "./words";

/** Seconds. A shorter gap is always drawn to scale. */
const LEAST_CUT = 60;
/** The room for a cut, and the least for what lies between two, beside 1 for all that is kept. */
const CUT_ROOM = 0.03;
const ROOM_FOR_ALL_CUTS = 0.3;
/** Pixels. */
const CHARACTER_WIDTH = 6.5;
const LABEL_MARGIN = 28;

export const clamped = (value: number, low = 0, high = 1) => Math.min(Math.max(value, low), high);

const lengthOf = ([from, to]: Stretch) => to - from;

/** The longest gaps, as long as each outlasts half of all that would be left. */
function worthCutting(whole: Stretch, gaps: Stretch[]) {
  const longestFirst = [...gaps].sort((a, b) => lengthOf(b) - lengthOf(a));
  let left = lengthOf(whole);
  let count = 0;
  longestFirst.forEach((gap, index) => {
    left -= lengthOf(gap);
    if (lengthOf(gap) > Math.max(LEAST_CUT, left / 2)) count = index + 1;
  });
  return longestFirst.slice(0, count).sort(([a], [b]) => a - b);
}

/** A stretch of time, and the shares of the line where it begins and ends. */
interface Piece {
  from: number;
  to: number;
  left: number;
  right: number;
  cut: boolean;
}

function piecesOf(whole: Stretch, cuts: Stretch[]): Piece[] {
  const edges = [whole[0], ...cuts.flat(), whole[1]];
  const kept = cuts.reduce((rest, cut) => rest - lengthOf(cut), lengthOf(whole));
  const least = Math.min(CUT_ROOM, ROOM_FOR_ALL_CUTS / cuts.length);
  let end = 0;
  const pieces = edges.slice(1).map((to, index) => {
    const [from = to, cut, left] = [edges[index], index % 2 === 1, end];
    end += cut || kept <= 0 ? least : Math.max((to - from) / kept, least);
    return { from, to, cut, left, right: end };
  });
  return pieces.map((piece) => ({ ...piece, left: piece.left / end, right: piece.right / end }));
}

function stepFor(least: number, dated: boolean) {
  const step = dated && least > 1 ? CLOCK_STEPS.find((one) => one >= least) : undefined;
  return step ?? roundedUp(Math.max(least, 1e-6));
}

export class TimeScale {
  readonly from: number;
  readonly to: number;
  readonly cuts: Piece[];
  private readonly pieces: Piece[];

  /** `gaps` lie inside `whole`, and do not overlap. */
  constructor(whole: Stretch, gaps: Stretch[]) {
    [this.from, this.to] = whole;
    this.pieces = piecesOf(whole, worthCutting(whole, gaps));
    this.cuts = this.pieces.filter(({ cut }) => cut);
  }

  /** From 0 at the start to 1 at the end. */
  shareOf(t: number) {
    const piece = this.pieces.find(({ to, cut }) => (cut ? t < to : t <= to));
    if (!piece) return 1;
    const { from, to, left, right } = piece;
    return left + (right - left) * (to > from ? clamped((t - from) / (to - from)) : 0.5);
  }

  /** No finer than `grain`, a share, calls for. A cut gives the nearer of its ends. */
  timeAt(share: number, grain: number) {
    const piece = this.pieces.find(({ right }) => share <= right);
    if (!piece) return this.to;
    const { from, to, left, right, cut } = piece;
    const part = (share - left) / (right - left);
    if (cut || from === to) return part < 0.5 ? from : to;
    const unit = 10 ** Math.floor(Math.log10(((to - from) * grain) / (right - left)));
    return clamped(
      toTheMicrosecond(Math.round((from + part * (to - from)) / unit) * unit),
      from,
      to,
    );
  }

  /** So many seconds on, or back, leaping over any cut. */
  after(t: number, seconds: number) {
    const next = toTheMicrosecond(t + seconds);
    const cut = this.cuts.find(({ from, to }) => from < next && next < to);
    return clamped(cut ? cut[seconds > 0 ? "to" : "from"] : next, this.from, this.to);
  }

  /** Round times, far enough apart for their labels on a line of `width` pixels. */
  ticks(width: number) {
    const roomFor = (label: string) => label.length * CHARACTER_WIDTH + LABEL_MARGIN;
    const all = this.pieces.flatMap(({ from, to, left, right, cut }) => {
      if (cut || width <= 0) return [];
      if (from === to) return [{ share: this.shareOf(from), label: tickLabel(from, 1) }];
      const perPixel = (to - from) / ((right - left) * width);
      const stepBeside = (label: string) => stepFor(perPixel * roomFor(label), isDated(to));
      const step = stepBeside(tickLabel(to, stepBeside("00:00:00")));
      const first = Math.ceil(from / step);
      return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
        const t = (first + index) * step;
        return { share: this.shareOf(t), label: tickLabel(t, step) };
      });
    });
    let free = 0;
    return all.filter(({ share, label }) => {
      const half = (label.length * CHARACTER_WIDTH) / 2;
      const x = share * width;
      if (x - half < free - LABEL_MARGIN / 2 || x + half > width + LABEL_MARGIN / 2) return false;
      free = x + half + LABEL_MARGIN;
      return true;
    });
  }
}
