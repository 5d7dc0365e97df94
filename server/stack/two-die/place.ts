/** Placement on two dies, from nothing to legal. See docs/methods/two-die.md. */

import { InputError } from "../../design/finding";
import { type Box, growToInclude } from "../../design/geometry";
import { counted, formatNumber } from "../../design/wording";
import { type EngineContext, partOf } from "../../engine/context";
import { placeInDetail } from "../../place/detailed/place-in-detail";
import { legalize } from "../../place/legal/legalize";
import type { CellPlaces, RowProblem } from "../../place/legal/row-problem";
import { placeOptions } from "../../place/options";
import type { Centres } from "../../place/problem";
import { areasOf, balanceDies, requireRoomOnDies } from "./balance";
import { problemOfDie, problemOfTerminals, terminalCapacity } from "./layers";
import type { TwoDieOptions } from "./options";
import { bestTerminal, type BondingTerminal, BOTTOM, DIES, isCut, type Partition, partsOf, TOP } from "./problem";
import type { TwoDiePlacement, TwoDieProblem } from "./problem";
import { type Spread, spreadOnTwoDies } from "./spread";

const PROGRESS_WHEN_SPREAD = 0.6;
/** Where terminals run short, global placement is repeated with cuts this much dearer, so many times at most. */
const [CUT_COST_GROWTH, MOST_SPREADS] = [4, 5];
const LEAST_RAISED_CUT_COST_ROWS = 1;

/** Partitions are tried until so many cells have been placed in all. */
const [MOST_PARTITIONS, RETRIED_CELLS] = [50, 20_000];

interface Parted {
  spread: Spread;
  cutNets: number[];
  rebalancedCells: number;
}

export interface PlacedOnTwoDies {
  placement: TwoDiePlacement;
  /** The half perimeters of the nets' parts on each die, terminals included. */
  lengthsDbu: number[];
  areas: number[];
  spread: Pick<Spread, "iterations" | "overflow" | "lengthDbu" | "cutCount">;
  rebalancedCells: number;
}

export async function placeOnTwoDies(
  problem: TwoDieProblem,
  options: TwoDieOptions,
  context: EngineContext,
  dbuPerMicron: number,
): Promise<PlacedOnTwoDies> {
  requireRoomOnDies(problem);
  for (let attempt = 0; ; attempt++) {
    context.stage("global", "Placing on two dies");
    const parted = await partition(problem, options, { ...context, seed: context.seed + attempt }, dbuPerMicron);
    try {
      return placeEachDie(problem, parted, options, context);
    } catch (error) {
      // A die within its limit may yet have no row with room for its last cell. Another partition may have.
      const triesLeft = Math.min(MOST_PARTITIONS, RETRIED_CELLS / parted.spread.dieOfCell.length) - attempt - 1;
      if (!(error instanceof InputError) || triesLeft <= 0) throw error;
    }
  }
}

function placeEachDie(
  problem: TwoDieProblem,
  { spread, cutNets, rebalancedCells }: Parted,
  options: TwoDieOptions,
  context: EngineContext,
): PlacedOnTwoDies {
  const { dieOfCell, centres } = spread;
  const { count } = problem.dies[BOTTOM].cells;
  const places: CellPlaces = { x: new Int32Array(count), y: new Int32Array(count), flips: new Uint8Array(count) };
  const partsOfNet = (net: number): Box[] => partsOf(problem, spread, net, places.flips);
  const quiet = { ...context, progress: (): void => undefined };

  context.stage("detailed", "Placing each die in detail");
  let terminals = placeTerminals(problem, cutNets, partsOfNet, quiet);
  for (let round = 0; round < options.terminalRounds; round++) {
    for (const die of DIES) {
      const members = Int32Array.from(dieOfCell.keys()).filter((cell) => dieOfCell[cell] === die);
      const own = problemOfDie(problem, die, members, terminals);
      const [x, y] = [centres.x, centres.y].map((values) => Float64Array.from(members, (cell) => values[cell]));
      const placed = legalizeAndRefine(own, { x, y }, { ...quiet, seed: context.seed + round }, round);
      members.forEach((cell, at) => {
        for (const column of ["x", "y", "flips"] as const) places[column][cell] = placed[column][at];
        centres.x[cell] = placed.x[at] + own.cells.width[at] / 2;
        centres.y[cell] = placed.y[at] + own.cells.height[at] / 2;
      });
    }
    terminals = placeTerminals(problem, cutNets, partsOfNet, quiet, terminals);
    context.progress(PROGRESS_WHEN_SPREAD + ((1 - PROGRESS_WHEN_SPREAD) * (round + 1)) / options.terminalRounds);
  }
  const lengthsDbu = lengthsOf(problem, terminals, partsOfNet);
  const placement = { ...places, dieOfCell, terminals };
  return { placement, lengthsDbu, areas: areasOf(problem, dieOfCell), spread, rebalancedCells };
}

async function partition(
  problem: TwoDieProblem,
  options: TwoDieOptions,
  context: EngineContext,
  dbuPerMicron: number,
): Promise<Parted> {
  const capacity = terminalCapacity(problem);
  const part = partOf(context, 0, PROGRESS_WHEN_SPREAD);
  for (let attempt = 1, { cutCostRows } = options; ; attempt++) {
    const spread = await spreadOnTwoDies(problem, { ...options, cutCostRows }, part, dbuPerMicron);
    const rebalancedCells = balanceDies(problem, spread, cutCostRows * problem.dies[TOP].rowHeight);
    const cutNets = cutNetsOf(problem, spread);
    if (cutNets.length <= capacity) {
      if (attempt > 1) context.note(`Terminals ran short, so cutCostRows was raised to ${formatNumber(cutCostRows)}.`);
      return { spread, cutNets, rebalancedCells };
    }
    if (attempt === MOST_SPREADS) {
      throw new InputError(
        `The dies have room for ${counted(capacity, "bonding terminal")} of ${problem.dies[TOP].units.length(problem.terminal.width)}, and the best partition ` +
          `that was found needs ${formatNumber(cutNets.length)}. On a DEF, terminalUm or a lower top in --layers makes them smaller.`,
      );
    }
    cutCostRows = Math.max(LEAST_RAISED_CUT_COST_ROWS, CUT_COST_GROWTH * cutCostRows);
  }
}

function cutNetsOf(problem: TwoDieProblem, cells: Partition): number[] {
  return Array.from(problem.dies[BOTTOM].nets.weight.keys()).filter((net) => isCut(partsOf(problem, cells, net)));
}

/** Each starts from its best place, or from where it was. */
function placeTerminals(
  problem: TwoDieProblem,
  cutNets: number[],
  partsOfNet: (net: number) => Box[],
  context: EngineContext,
  earlier?: BondingTerminal[],
): BondingTerminal[] {
  const parts = cutNets.map(partsOfNet);
  const own = problemOfTerminals(problem, parts);
  const wanted = earlier ?? parts.map(bestTerminal);
  const targets = { x: Float64Array.from(wanted, ({ x }) => x), y: Float64Array.from(wanted, ({ y }) => y) };
  const { x, y } = legalizeAndRefine(own, targets, context, 0);
  return cutNets.map((net, at) => ({ net, x: x[at] + own.cells.width[at] / 2, y: y[at] + own.cells.height[at] / 2 }));
}

/** Later rounds anneal from lower down, since they start from a good placement. */
function legalizeAndRefine(problem: RowProblem, targets: Centres, context: EngineContext, round: number): CellPlaces {
  const legal = legalize(problem, targets);
  if (problem.cells.count === 0) return legal;
  const options = placeOptions.parse({});
  return placeInDetail(problem, legal, { ...options, temperature: options.temperature / (2 + round) }, context);
}

function lengthsOf(problem: TwoDieProblem, terminals: BondingTerminal[], partsOfNet: (net: number) => Box[]): number[] {
  const terminalOfNet = new Map(terminals.map((terminal) => [terminal.net, terminal]));
  const lengths = [0, 0];
  for (let net = 0; net < problem.dies[BOTTOM].nets.count; net++) {
    const terminal = terminalOfNet.get(net);
    partsOfNet(net).forEach((part, die) => {
      if (terminal) growToInclude(part, { x0: terminal.x, y0: terminal.y, x1: terminal.x, y1: terminal.y });
      if (part.x0 <= part.x1) lengths[die] += part.x1 - part.x0 + part.y1 - part.y0;
    });
  }
  return lengths;
}
