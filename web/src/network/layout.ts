// Lays a network out in columns, with causes to the left of their effects (Sugiyama's method).
import type { NetworkNode } from "../api/types";
import type { Point } from "../map/viewport";

export const NODE_WIDTH = 156;
const COLUMN_PITCH = NODE_WIDTH + 36;
const NODE_GAP = 14;
const LANE_GAP = 5;
const SWEEPS = 8;
/** An edge over more columns passes behind the nodes, so that lanes cannot grow quadratically. */
const LONGEST_LANE = 40;

/** A node's place in a column, or the lane that an edge takes through the column. */
interface Slot {
  column: number;
  /** Of its middle. */
  y: number;
  /** 0 for a lane. */
  height: number;
  before: Slot[];
  after: Slot[];
}

export interface Edge {
  from: string;
  to: string;
  /** An SVG path, with its arrowhead. */
  outline: string;
}

export interface Layout {
  width: number;
  height: number;
  /** Top left corners, column by column, which is also the order for the Tab key. */
  boxes: (Point & { node: NetworkNode; height: number })[];
  edges: Edge[];
}

function columnsOf(nodes: NetworkNode[]) {
  const parents = new Map(nodes.map((node) => [node.name, node.parents]));
  const columns = new Map<string, number>();
  const columnOf = (name: string): number => {
    const column =
      columns.get(name) ?? Math.max(-1, ...(parents.get(name) ?? []).map(columnOf)) + 1;
    columns.set(name, column);
    return column;
  };
  nodes.forEach(({ name }) => columnOf(name));
  // Children first, a node moves up to its nearest child wherever that adds no length of edge.
  for (const name of [...columns.keys()].reverse()) {
    const children = nodes.filter((node) => node.parents.includes(name));
    if (children.length >= Math.max(1, parents.get(name)?.length ?? 0))
      columns.set(name, Math.min(...children.map((child) => columnOf(child.name))) - 1);
  }
  return columnOf;
}

const slotIn = (column: number, height = 0): Slot => ({
  column,
  height,
  y: 0,
  before: [],
  after: [],
});

/** Joins two nodes, and gives the lanes between them. */
function join(from: Slot, to: Slot) {
  const between = to.column - from.column - 1;
  const length = between > LONGEST_LANE ? 0 : between;
  const lanes = Array.from({ length }, (_, index) => slotIn(from.column + 1 + index));
  let last = from;
  for (const next of [...lanes, to]) {
    last.after.push(next);
    next.before.push(last);
    last = next;
  }
  return lanes;
}

const meanY = (slots: Slot[]) => slots.reduce((sum, { y }) => sum + y, 0) / slots.length;

const clearance = (a: Slot, b: Slot) =>
  (a.height + b.height) / 2 + (a.height || b.height ? NODE_GAP : LANE_GAP);

/** Moves slots as little as it takes for none to overlap: those that collide move as one run. */
function spread(column: Slot[]) {
  const runs: { start: number; count: number; sum: number }[] = [];
  let offset = 0;
  const offsets = column.map((slot, index) => {
    const above = column[index - 1];
    offset += above ? clearance(above, slot) : 0;
    const run = { start: index, count: 1, sum: slot.y - offset };
    for (let last; (last = runs.at(-1)) && last.sum / last.count > run.sum / run.count; runs.pop())
      Object.assign(run, {
        start: last.start,
        count: last.count + run.count,
        sum: last.sum + run.sum,
      });
    runs.push(run);
    return offset;
  });
  for (const { start, count, sum } of runs)
    column.slice(start, start + count).forEach((slot, index) => {
      slot.y = sum / count + (offsets[start + index] ?? 0);
    });
}

/** Draws each slot level with its neighbours, which also undoes most crossings. */
function align(columns: Slot[][], neighboursOf: (slot: Slot) => Slot[]) {
  for (const column of columns) {
    for (const slot of column)
      if (neighboursOf(slot).length > 0) slot.y = meanY(neighboursOf(slot));
    spread(column.sort((a, b) => a.y - b.y));
  }
}

/** Gives the height of the whole, whose top is at 0. */
function arrange(slots: Slot[]) {
  const columns: Slot[][] = [];
  for (const slot of slots) (columns[slot.column] ??= []).push(slot);
  const filled = columns.filter(Boolean);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    align(filled, (slot) => slot.before);
    align([...filled].reverse(), (slot) => slot.after);
  }
  align(filled, (slot) => [...slot.before, ...slot.after]);
  const top = slots.reduce((least, { y, height }) => Math.min(least, y - height / 2), Infinity);
  for (const slot of slots) slot.y -= top;
  return slots.reduce((most, { y, height }) => Math.max(most, y + height / 2), 0);
}

const leftOf = (slot: Slot) => slot.column * COLUMN_PITCH;

/** Edges arrive apart and in order, so that each arrowhead can be seen. */
function arrivalY(last: Slot, to: Slot) {
  const rank = to.before.filter(({ y }) => y < last.y).length;
  return (
    to.y + (rank - (to.before.length - 1) / 2) * Math.min(12, to.height / (to.before.length + 1))
  );
}

/** It bends only in the gaps between columns, where there are no nodes. */
function outlineOf(from: Slot, lanes: Slot[], to: Slot) {
  let at = { x: leftOf(from) + NODE_WIDTH, y: from.y };
  const start = `M${at.x} ${at.y}`;
  const bend = (x: number, y: number, onTo: number) => {
    const middle = (at.x + x) / 2;
    const curve = `C${middle} ${at.y} ${middle} ${y} ${x} ${y}H${onTo}`;
    at = { x: onTo, y };
    return curve;
  };
  const through = lanes.map((lane) => bend(leftOf(lane), lane.y, leftOf(lane) + NODE_WIDTH));
  const end = bend(leftOf(to) - 6, arrivalY(lanes.at(-1) ?? from, to), leftOf(to) - 1);
  return `${start}${through.join("")}${end}m-5 -3.5l5 3.5l-5 3.5`;
}

export function layOut(nodes: NetworkNode[], heightOf: (node: NetworkNode) => number): Layout {
  const columnOf = columnsOf(nodes);
  const placed = nodes.map((node) => ({ node, slot: slotIn(columnOf(node.name), heightOf(node)) }));
  const slots = new Map(placed.map(({ node, slot }) => [node.name, slot]));
  const routes = placed.flatMap(({ node, slot: end }) =>
    node.parents.flatMap((from) => {
      const start = slots.get(from);
      return start ? { from, to: node.name, start, end, lanes: join(start, end) } : [];
    }),
  );
  const height = arrange([...slots.values(), ...routes.flatMap(({ lanes }) => lanes)]);
  const boxes = placed
    .map(({ node, slot }) => ({
      node,
      x: leftOf(slot),
      y: slot.y - slot.height / 2,
      height: slot.height,
    }))
    .sort((a, b) => a.x - b.x || a.y - b.y);
  const edges = routes.map(({ from, to, start, lanes, end }) => ({
    from,
    to,
    outline: outlineOf(start, lanes, end),
  }));
  return { width: (boxes.at(-1)?.x ?? 0) + NODE_WIDTH, height, boxes, edges };
}
