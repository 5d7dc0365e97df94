/** One die's cells, or the bonding terminals, as a problem for the legalizer and the detailed placer. */

import type { Box } from "../../design/geometry";
import { NONE } from "../../design/table";
import { plainRules, type RowPiece, type RowProblem } from "../../place/legal/row-problem";
import type { MovableCells } from "../../place/problem";
import { BOTTOM, type BondingTerminal, TOP, type TwoDieProblem } from "./problem";

class NetLists {
  private readonly firstPin = [0];
  private readonly weights: number[] = [];
  private readonly pins = { cell: [] as number[], x: [] as number[], y: [] as number[] };

  addPin(cell: number, x: number, y: number): void {
    this.pins.cell.push(cell);
    this.pins.x.push(x);
    this.pins.y.push(y);
  }

  /** A net of fewer than two pins is dropped. */
  endNet(weight: number): void {
    const first = this.firstPin[this.weights.length];
    if (this.pins.cell.length - first < 2) return Object.values(this.pins).forEach((list) => (list.length = first));
    this.firstPin.push(this.pins.cell.length);
    this.weights.push(weight);
  }

  finish(): Pick<RowProblem, "nets" | "pins"> {
    const { cell, x, y } = this.pins;
    return {
      nets: {
        count: this.weights.length,
        firstPin: Int32Array.from(this.firstPin),
        weight: Float32Array.from(this.weights),
      },
      pins: { count: cell.length, cell: Int32Array.from(cell), x: Float64Array.from(x), y: Float64Array.from(y) },
    };
  }
}

/** `members` are the die's cells, in rising order. Each terminal is a fixed pin of its net. */
export function problemOfDie(
  problem: TwoDieProblem,
  die: number,
  members: Int32Array,
  terminals: BondingTerminal[],
): RowProblem {
  const whole = problem.dies[die];
  const { nets, pins, cells, rules } = whole;
  const ownOfCell = new Int32Array(cells.count).fill(NONE);
  members.forEach((cell, own) => (ownOfCell[cell] = own));
  const terminalOfNet = new Map(terminals.map((terminal) => [terminal.net, terminal]));
  const lists = new NetLists();
  for (let net = 0; net < nets.count; net++) {
    for (let pin = nets.firstPin[net]; pin < nets.firstPin[net + 1]; pin++) {
      const isFixed = pins.cell[pin] === NONE;
      const own = isFixed ? NONE : ownOfCell[pins.cell[pin]];
      if (isFixed ? die === TOP : own !== NONE) lists.addPin(own, pins.x[pin], pins.y[pin]);
    }
    const terminal = terminalOfNet.get(net);
    if (terminal) lists.addPin(NONE, terminal.x, terminal.y);
    lists.endNet(nets.weight[net]);
  }
  const own = { cells: plainCells(members.length), rules: plainRules(members.length) };
  members.forEach((cell, at) => {
    for (const column of ["width", "height", "isMacro"] as const) own.cells[column][at] = cells[column][cell];
    for (const column of ["canMirror", "startRows"] as const) own.rules[column][at] = rules[column][cell];
  });
  return { ...whole, ...own, ...lists.finish(), cellName: (at) => whole.cellName(members[at]) };
}

/** A terminal is a cell as large as itself and its spacing. Its two nets are the boxes of its net's parts. */
export function problemOfTerminals(problem: TwoDieProblem, partsOfTerminals: Box[][]): RowProblem {
  const { width, height } = terminalPitch(problem);
  const count = partsOfTerminals.length;
  const lists = new NetLists();
  partsOfTerminals.forEach((parts, terminal) => {
    for (const { x0, y0, x1, y1 } of parts) {
      lists.addPin(terminal, 0, 0);
      lists.addPin(NONE, x0, y0);
      lists.addPin(NONE, x1, y1);
      lists.endNet(1);
    }
  });
  const cells = plainCells(count);
  cells.width.fill(width);
  cells.height.fill(height);
  return {
    ...lists.finish(),
    cells,
    rowHeight: height,
    areas: [{ name: "", freeBoxes: terminalRows(problem) }],
    sparseBoxes: [],
    rules: plainRules(count),
    units: problem.dies[BOTTOM].units,
    cellName: () => "a bonding terminal",
  };
}

export function terminalCapacity(problem: TwoDieProblem): number {
  const { width } = terminalPitch(problem);
  return terminalRows(problem).reduce((sum, { x0, x1 }) => sum + Math.floor((x1 - x0) / width), 0);
}

/** Even, so that centres are whole. */
function terminalPitch({ terminal: { width, height, spacing } }: TwoDieProblem): { width: number; height: number } {
  return { width: 2 * Math.ceil((width + spacing) / 2), height: 2 * Math.ceil((height + spacing) / 2) };
}

function terminalRows(problem: TwoDieProblem): RowPiece[] {
  const { outline, terminal } = problem;
  const { height } = terminalPitch(problem);
  const margin = Math.ceil(terminal.spacing / 2);
  const x0 = outline.x0 + margin;
  const x1 = x0 + Math.max(0, Math.floor((outline.x1 - margin - x0) / terminal.step)) * terminal.step;
  const length = Math.max(0, Math.floor((outline.y1 - outline.y0 - 2 * margin) / height));
  return Array.from({ length }, (_, row) => outline.y0 + margin + row * height).map((y0) => ({
    ...{ x0, x1, y0, y1: y0 + height },
    siteStep: terminal.step,
    upsideDown: false,
  }));
}

function plainCells(count: number): MovableCells {
  return {
    count,
    width: new Int32Array(count),
    height: new Int32Array(count),
    area: new Int32Array(count),
    isMacro: new Uint8Array(count),
    given: { x: new Float64Array(count).fill(NaN), y: new Float64Array(count).fill(NaN) },
  };
}
