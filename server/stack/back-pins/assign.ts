/** Gives each cell a variant. See docs/methods/back-pins.md. */

import { groupBy } from "../../design/group-by";
import { Side } from "../../design/sides";
import {
  choose,
  doubleSideLength,
  type SidedNet,
  type Sink,
  totalLength,
  type Variant,
  type VariantCell,
  type VariantProblem,
} from "./problem";

const LEAST_GAIN = 0.001;
/** A larger net is not measured for each of its pins: a pin that leaves its planned side is taken to add its mean branch. */
const MOST_MEASURED_PINS = 200;

function cheapest(
  { inputs, variants }: VariantCell,
  costOf: (sink: Sink, side: number, input: number) => number,
): { variant: Variant; cost: number } {
  const costs = variants.map(({ sides }) => inputs.reduce((sum, sink, at) => sum + costOf(sink, sides[at], at), 0));
  const cost = Math.min(...costs);
  return { variant: variants[costs.indexOf(cost)], cost };
}

/** Eq. 6. */
export function followPlan({ cells }: VariantProblem): void {
  for (const cell of cells)
    choose(cell, cheapest(cell, ({ net }, side) => (side & net.plannedSide ? 0 : net.lengthDbu + 1)).variant);
}

/** Eq. 7: how much longer the sink's net would be with the sink on the other side. */
export function flipGrowth(sink: Sink): number {
  const { net, side } = sink;
  if (side === Side.Both) return 0;
  if (net.sinks.length > MOST_MEASURED_PINS)
    return ((side === net.plannedSide ? 1 : -1) * net.lengthDbu) / Math.sqrt(net.sinks.length);
  const before = doubleSideLength(net);
  sink.side ^= Side.Both;
  const after = doubleSideLength(net);
  sink.side = side;
  return after - before;
}

/** Eq. 8 and 9, a cell at a time, so that each sees the others' changes. Returns the number of switches. */
export function refineVariants(problem: VariantProblem): number {
  let switches = 0;
  for (let length = totalLength(problem); ;) {
    const before = problem.cells.map(({ chosen }) => chosen);
    for (const cell of problem.cells) {
      const growths = cell.inputs.map((sink) =>
        sink.side === sink.net.plannedSide ? Math.max(0, flipGrowth(sink)) : flipGrowth(sink),
      );
      const { variant, cost } = cheapest(cell, (sink, side, input) => (side === sink.side ? 0 : growths[input]));
      if (cost < 0) choose(cell, variant);
    }
    const after = totalLength(problem);
    if (after > length) problem.cells.forEach((cell, at) => choose(cell, before[at]));
    switches += problem.cells.filter(({ chosen }, at) => chosen !== before[at]).length;
    if (after >= (1 - LEAST_GAIN) * length) return switches;
    length = after;
  }
}

export function assignAtRandom({ cells }: VariantProblem, random: () => number): void {
  for (const cell of cells) choose(cell, cell.variants[Math.floor(random() * cell.variants.length)]);
}

/**
 * After Ahn et al.: cells with the longest input nets choose first, and keep their inputs on one side if the library
 * lets them. A pin wants the side of its net's first pin, and that one the side that has had fewer, which stands for
 * their step against congestion.
 */
export function assignGreedily({ cells }: VariantProblem): void {
  const sideOfNet = new Map<SidedNet, number>();
  let frontLead = 0;
  const lengthOf = ({ inputs }: VariantCell): number => inputs.reduce((sum, { net }) => sum + net.lengthDbu, 0);
  for (const cell of cells.toSorted((a, b) => lengthOf(b) - lengthOf(a))) {
    const costOf = ({ net }: Sink, side: number): number => {
      const wanted = net.heldSide ?? sideOfNet.get(net);
      if (wanted !== undefined) return side & wanted ? 0 : 1;
      return side === (frontLead > 0 ? Side.Back : Side.Front) ? 0 : 1 / (1 + cell.inputs.length);
    };
    const uniform = cell.variants.filter(({ sides }) => new Set(sides).size === 1);
    choose(cell, cheapest(uniform.length > 0 ? { ...cell, variants: uniform } : cell, costOf).variant);
    for (const { net, side } of cell.inputs) {
      if (!sideOfNet.has(net)) sideOfNet.set(net, side);
      frontLead += side === Side.Back ? -1 : 1;
    }
  }
}

/**
 * The conflict graph has an edge between the two nets of a cell that must have one input on each side. Returns the
 * edges that close an odd cycle in a two-colouring: each such cycle forces a split net.
 */
export function oddCycleCount({ cells }: VariantProblem): number {
  const edges = cells
    .filter(
      ({ inputs, variants }) => inputs.length === 2 && variants.every(({ sides: [one, other] }) => (one & other) === 0),
    )
    .map(({ inputs }) => inputs.map(({ net }) => net));
  const neighbours = groupBy(
    edges.flatMap((ends) => [ends, ends.toReversed()]),
    ([net]) => net,
  );
  const colours = new Map<SidedNet, boolean>();
  for (const start of neighbours.keys()) {
    if (colours.has(start)) continue;
    colours.set(start, true);
    const queue = [start];
    for (const net of queue) {
      for (const [, other] of neighbours.get(net) ?? []) {
        if (colours.has(other)) continue;
        queue.push(other);
        colours.set(other, !colours.get(net));
      }
    }
  }
  return edges.filter(([one, other]) => colours.get(one) === colours.get(other)).length;
}
