/** Holds each die to its limit of utilization, which the field only approaches. */

import { InputError } from "../../design/finding";
import { groupBy } from "../../design/group-by";
import { NONE } from "../../design/table";

import {
  bistratalLength,
  BOTTOM,
  cellArea,
  DIES,
  isCut,
  type Partition,
  partsOf,
  TOP,
  type TwoDieProblem,
} from "./problem";

/** A net with more pins than this is as long whichever die one of them is on. */
const MOST_WEIGHED_PINS = 64;

/** Throws if no partition can keep both limits. Otherwise returns one that does, or nearly so: each cell where it is smallest. */
export function requireRoomOnDies({ dies, mostAreas }: TwoDieProblem): Uint8Array {
  const { cells, units } = dies[BOTTOM];
  const ratio = (cell: number): number => cellArea(dies[TOP], cell) / cellArea(dies[BOTTOM], cell);
  const order = Array.from(cells.width.keys()).sort(
    (a, b) => ratio(a) - ratio(b) || cellArea(dies[TOP], b) - cellArea(dies[TOP], a),
  );
  const dieOfCell = new Uint8Array(cells.count);
  const areas = [0, 0];
  for (const cell of order) {
    const die = areas[TOP] + cellArea(dies[TOP], cell) <= mostAreas[TOP] ? TOP : BOTTOM;
    areas[(dieOfCell[cell] = die)] += cellArea(dies[die], cell);
  }
  if (areas[BOTTOM] <= mostAreas[BOTTOM]) return dieOfCell;
  throw new InputError(
    `The cells are over the dies' limits of utilization. With the top die at its limit of ${units.area(mostAreas[TOP])}, ` +
      `the bottom die needs ${units.area(areas[BOTTOM])}, and its limit is ${units.area(mostAreas[BOTTOM])}.`,
  );
}

/** Moves the cells that cost the least wire for the area that they free. Returns how many it moved. */
export function balanceDies(problem: TwoDieProblem, partition: Partition, cutCostDbu: number): number {
  const { dies, mostAreas } = problem;
  const { dieOfCell } = partition;
  const areas = areasOf(problem, dieOfCell);
  const isOver = (die: number): boolean => areas[die] > mostAreas[die];
  if (!DIES.some(isOver)) return 0;
  const lossOf = flipLosses(problem, partition, cutCostDbu);
  let moved = 0;
  const flip = (cell: number): void => {
    areas[dieOfCell[cell]] -= cellArea(dies[dieOfCell[cell]], cell);
    dieOfCell[cell] ^= 1;
    areas[dieOfCell[cell]] += cellArea(dies[dieOfCell[cell]], cell);
    moved++;
  };
  const cheapestFirst = (cells: number[]): number[] => {
    const prices = new Map(cells.map((cell) => [cell, lossOf(cell) / cellArea(dies[dieOfCell[cell]], cell)]));
    return cells.sort((a, b) => (prices.get(a) as number) - (prices.get(b) as number));
  };
  const all = Array.from(dieOfCell.keys());
  const relieve = (): void => {
    for (const cell of cheapestFirst(all.filter((own) => isOver(dieOfCell[own])))) {
      const other = 1 - dieOfCell[cell];
      if (isOver(dieOfCell[cell]) && areas[other] + cellArea(dies[other], cell) <= mostAreas[other]) flip(cell);
    }
  };
  relieve();
  if (!DIES.some(isOver)) return moved;
  // Both dies are full, so cells must go to the die on which they are smallest, which is known to be enough.
  const tightest = requireRoomOnDies(problem);
  const strays = cheapestFirst(all.filter((cell) => dieOfCell[cell] !== tightest[cell]));
  const queues = DIES.map((die) => strays.filter((cell) => dieOfCell[cell] === die).reverse());
  for (let die = DIES.find(isOver); die !== undefined; die = DIES.find(isOver)) {
    flip(queues[die].pop() ?? (queues[1 - die].pop() as number));
  }
  return moved;
}

export function areasOf({ dies }: TwoDieProblem, dieOfCell: Uint8Array): number[] {
  const areas = [0, 0];
  dieOfCell.forEach((die, cell) => (areas[die] += cellArea(dies[die], cell)));
  return areas;
}

/** How much longer a cell's nets would be with it on the other die. */
function flipLosses(problem: TwoDieProblem, partition: Partition, cutCostDbu: number): (cell: number) => number {
  const { nets, pins } = problem.dies[BOTTOM];
  const netOfPin = new Int32Array(pins.count).fill(NONE);
  for (let net = 0; net < nets.count; net++) {
    const [first, end] = [nets.firstPin[net], nets.firstPin[net + 1]];
    if (end - first <= MOST_WEIGHED_PINS) netOfPin.fill(net, first, end);
  }
  const pinsOfCell = groupBy(pins.cell.keys(), (pin) => pins.cell[pin]);
  return (cell) => {
    const own = new Set((pinsOfCell.get(cell) ?? []).map((pin) => netOfPin[pin]).filter((net) => net !== NONE));
    const cost = (): number =>
      [...own].reduce((sum, net) => {
        const parts = partsOf(problem, partition, net);
        return sum + bistratalLength(parts) + (isCut(parts) ? cutCostDbu : 0);
      }, 0);
    const before = cost();
    partition.dieOfCell[cell] ^= 1;
    const after = cost();
    partition.dieOfCell[cell] ^= 1;
    return after - before;
  };
}
