/** What two-die placement solves, and what it gives. Lengths are database units. */

import { type Box, emptyHull, growToInclude } from "../../design/geometry";
import { NONE } from "../../design/table";
import { type CellPlaces, Flip, type RowProblem } from "../../place/legal/row-problem";
import type { Centres } from "../../place/problem";

export const [BOTTOM, TOP] = [0, 1];
export const DIES = [BOTTOM, TOP];
export const DIE_NAMES = ["bottom", "top"];

export interface TwoDieProblem {
  /** Each holds all cells and all nets, row for row, as they would be on that die. Pins of no cell are on the top die. */
  dies: RowProblem[];
  /** By die: the area that cells may take. */
  mostAreas: number[];
  outline: Box;
  terminal: TerminalRule;
}

export interface TerminalRule {
  width: number;
  height: number;
  /** From one another, and from the outline. */
  spacing: number;
  /** Terminals lie at multiples of this along x. */
  step: number;
}

export interface Partition {
  dieOfCell: Uint8Array;
  centres: Centres;
}

export interface BondingTerminal {
  net: number;
  /** Its centre. */
  x: number;
  y: number;
}

export interface TwoDiePlacement extends CellPlaces {
  dieOfCell: Uint8Array;
  terminals: BondingTerminal[];
}

export function cellArea({ cells }: RowProblem, cell: number): number {
  return cells.width[cell] * cells.height[cell];
}

/** The pins of a net on each die. A box without pins has its x0 beyond its x1. */
export function partsOf(
  { dies }: TwoDieProblem,
  { dieOfCell, centres }: Partition,
  net: number,
  flips?: Uint8Array,
): Box[] {
  const parts = [emptyHull(), emptyHull()];
  const { nets, pins } = dies[BOTTOM];
  for (let pin = nets.firstPin[net]; pin < nets.firstPin[net + 1]; pin++) {
    const cell = pins.cell[pin];
    const die = cell === NONE ? TOP : dieOfCell[cell];
    let [x, y] = [dies[die].pins.x[pin], dies[die].pins.y[pin]];
    if (cell !== NONE) {
      const flip = flips?.[cell] ?? 0;
      x = centres.x[cell] + (flip & Flip.Mirrored ? -x : x);
      y = centres.y[cell] + (flip & Flip.UpsideDown ? -y : y);
    }
    growToInclude(parts[die], { x0: x, y0: y, x1: x, y1: y });
  }
  return parts;
}

export function isCut(parts: Box[]): boolean {
  return parts.every(({ x0, x1 }) => x0 <= x1);
}

/** Both parts' half perimeters, with the terminal in its best place. */
export function bistratalLength(parts: Box[]): number {
  const along = (low: "x0" | "y0", high: "x1" | "y1"): number => {
    const [one, other] = parts;
    const whole = Math.max(one[high], other[high]) - Math.min(one[low], other[low]);
    return Math.max(whole, Math.max(0, one[high] - one[low]) + Math.max(0, other[high] - other[low]));
  };
  return along("x0", "x1") + along("y0", "y1");
}

/** The middle of the region between the two median edges of the parts, where a terminal adds the least wire. */
export function bestTerminal([one, other]: Box[]): { x: number; y: number } {
  return {
    x: (Math.max(one.x0, other.x0) + Math.min(one.x1, other.x1)) / 2,
    y: (Math.max(one.y0, other.y0) + Math.min(one.y1, other.y1)) / 2,
  };
}
