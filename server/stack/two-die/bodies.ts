/**
 * Two dies as the kernels take them: the cells, then each die's fillers, and last one body that stays on the top die
 * and carries the fixed pins. Lengths are row heights, from the corner of the core.
 */

import type { BistratalInput } from "../../../native/bistratal/bistratal";
import type { BinGrid } from "../../../native/poisson/poisson";
import { areaOf, type Box } from "../../design/geometry";
import { NONE } from "../../design/table";
import { gaussian } from "../../engine/random";
import { gridOver } from "../../place/global/bin-maps";
import { type Centres, coreOf } from "../../place/problem";
import { BOTTOM, cellArea, DIES, type Partition, TOP, type TwoDieProblem } from "./problem";

/** A cell hides less overlap in finer bins, which saves about 2% of wire in legalization. */
const BINS_PER_CELL = 3;
/** In mean cells. */
const FILLER_SIZE = 2;
/** Cells start within this share of the cuboid about its middle. */
const FIRST_SPREAD = 0.001;
const MOST_FILLERS_PER_CELL = 4;

export class TwoDieBodies {
  readonly cellCount: number;
  /** Of cells and fillers. */
  readonly count: number;
  readonly unitDbu: number;
  readonly grid: BinGrid;
  readonly depth: number;
  readonly mostCharge: number;
  private readonly core: Box;
  private readonly fillers: { die: number; side: number }[];

  constructor(
    private readonly problem: TwoDieProblem,
    depthBins: number,
  ) {
    const { dies, mostAreas } = problem;
    this.cellCount = dies[BOTTOM].cells.count;
    this.unitDbu = (dies[BOTTOM].rowHeight + dies[TOP].rowHeight) / 2;
    this.core = coreOf(dies[BOTTOM]);
    const square = this.unitDbu ** 2;
    const totals = dies.map((die) => die.cells.width.reduce((sum, _, cell) => sum + cellArea(die, cell), 0));
    const meanCell = (totals[BOTTOM] + totals[TOP]) / 2 / this.cellCount / square;
    const { x0, y0, x1, y1 } = this.core;
    this.grid = gridOver(
      { x0: 0, y0: 0, x1: (x1 - x0) / this.unitDbu, y1: (y1 - y0) / this.unitDbu },
      meanCell / BINS_PER_CELL,
    );
    this.depth = (depthBins / 2) * this.binSides;
    this.mostCharge = Math.max(...totals) / square;
    // The field evens the charge out, so the fillers decide what each die holds: the same share of its limit.
    const fill = Math.min(1, 1 / (mostAreas[BOTTOM] / totals[BOTTOM] + mostAreas[TOP] / totals[TOP]));
    this.fillers = DIES.flatMap((die) => {
      const area = Math.max(0, areaOf(this.core) - fill * mostAreas[die]) / square;
      const count = Math.min(Math.ceil(area / (FILLER_SIZE * meanCell)), MOST_FILLERS_PER_CELL * this.cellCount);
      return Array.from({ length: count }, () => ({ die, side: Math.sqrt(area / count) }));
    });
    this.count = this.cellCount + this.fillers.length;
  }

  /** A bin's width plus its height. */
  get binSides(): number {
    return this.grid.width / this.grid.columns + this.grid.height / this.grid.rows;
  }

  shapes(): Float32Array {
    const shapes = new Float32Array(8 * this.count);
    for (let body = 0; body < this.count; body++) {
      for (const die of DIES) {
        const [width, height] = this.sizeOf(body, die);
        shapes.set([width, height, width * height], 8 * body + 4 * die);
      }
    }
    return shapes;
  }

  /** Where the bodies start, and the bounds that they stay within. */
  start(random: () => number): Record<"positions" | "lower" | "upper", Float32Array> {
    const [positions, lower, upper] = [0, 0, 0].map(() => new Float32Array(4 * (this.count + 1)));
    const sides = [this.grid.width, this.grid.height];
    const level = this.depth / 4;
    for (let body = 0; body < this.count; body++) {
      const filler = this.fillers[body - this.cellCount] as { die: number } | undefined;
      const sizes = DIES.map((die) => this.sizeOf(body, die));
      sides.forEach((side, axis) => {
        const half = Math.min(side, sizes[BOTTOM][axis], sizes[TOP][axis]) / 2;
        [lower[4 * body + axis], upper[4 * body + axis]] = [half, side - half];
        const share = filler ? random() : 0.5 + FIRST_SPREAD * gaussian(random);
        positions[4 * body + axis] = half + share * (side - 2 * half);
      });
      const z = 4 * body + 2;
      if (filler) positions[z] = lower[z] = upper[z] = filler.die === TOP ? level : -level;
      else [positions[z], lower[z], upper[z]] = [FIRST_SPREAD * level * gaussian(random), -level, level];
    }
    for (const values of [positions, lower, upper]) values[4 * this.count + 2] = level;
    return { positions, lower, upper };
  }

  /** The pins of one body on one net become one box. */
  nets(): Pick<BistratalInput, "firstPin" | "pinBody" | "pinBoxes" | "netWeights"> {
    const { dies } = this.problem;
    const { nets, pins } = dies[BOTTOM];
    const firstPin = new Int32Array(nets.count + 1);
    const pinBody = new Int32Array(pins.count);
    const pinBoxes = new Float32Array(8 * pins.count).fill(-Infinity);
    const pinOfBody = new Int32Array(this.count + 1).fill(NONE);
    let count = 0;
    for (let net = 0; net < nets.count; net++) {
      for (let pin = nets.firstPin[net]; pin < nets.firstPin[net + 1]; pin++) {
        const isFixed = pins.cell[pin] === NONE;
        const body = isFixed ? this.count : pins.cell[pin];
        if (pinOfBody[body] < firstPin[net]) pinBody[(pinOfBody[body] = count++)] = body;
        for (const die of DIES) {
          const own = dies[isFixed ? TOP : die].pins;
          const x = (own.x[pin] - (isFixed ? this.core.x0 : 0)) / this.unitDbu;
          const y = (own.y[pin] - (isFixed ? this.core.y0 : 0)) / this.unitDbu;
          const at = 8 * pinOfBody[body] + 4 * die;
          [x, y, -x, -y].forEach((side, lane) => (pinBoxes[at + lane] = Math.max(pinBoxes[at + lane], side)));
        }
      }
      firstPin[net + 1] = count;
    }
    return {
      firstPin,
      pinBody: pinBody.slice(0, count),
      pinBoxes: pinBoxes.slice(0, 8 * count),
      netWeights: nets.weight,
    };
  }

  partitionOf(positions: Float32Array): Partition {
    const along = (axis: number, origin: number): Centres["x"] =>
      new Float64Array(this.cellCount).map((_, cell) => positions[4 * cell + axis] * this.unitDbu + origin);
    return {
      dieOfCell: new Uint8Array(this.cellCount).map((_, cell) => Number(positions[4 * cell + 2] > 0)),
      centres: { x: along(0, this.core.x0), y: along(1, this.core.y0) },
    };
  }

  private sizeOf(body: number, die: number): number[] {
    if (body >= this.cellCount) return [0, 0].fill(this.fillers[body - this.cellCount].side);
    const { width, height } = this.problem.dies[die].cells;
    return [width[body] / this.unitDbu, height[body] / this.unitDbu];
  }
}
