/**
 * The electrostatic field of a cuboid that holds two dies. Every body is half as deep as the cuboid, so its charge
 * along z is one smooth function of its height, whose cosine series is known. The first four waves of that series take
 * the place of bins along z, and fill one vector. z runs from -depth / 4, the bottom die, to depth / 4, the top die.
 */

import { CosineAxis } from "../cosine/cosine";
import type { Device, DeviceBuffer, Kernel, KernelPlan } from "../device/device";
import { binArea, type BinGrid } from "../poisson/poisson";
import wasm from "./cuboid.as.ts?wasm";
import wgsl from "./cuboid.wgsl";

export interface CuboidInput {
  grid: BinGrid;
  depth: number;
  /** The share of each bin that cells may fill, on either die. */
  capacity: number;
  /** The bodies after the cells are fillers, which feel no force along z. */
  cellCount: number;
  bodyCount: number;
  /** The most charge that the cells can have together, which bounds what one bin can receive. */
  mostCharge: number;
  /** The x, y and z of each body, and a spare. */
  positions: DeviceBuffer;
  /** Each body's width, height and charge, and a spare: on the bottom die, then on the top die. */
  shapes: DeviceBuffer;
  /** For each cell, the gradient of the other terms in x, y and z, and their curvature. */
  cellTerms: DeviceBuffer;
  /** Receives the whole gradient over the whole curvature. */
  gradient: DeviceBuffer;
}

export const WAVES = 4;
const BODIES_PER_CHUNK = 1024;
const BINS_PER_CHUNK = 2048;
/** A bin of a map holds its waves, then the cells' charge on each die. */
const MAP_WORDS_PER_BIN = 8;
const MOST_MAPS = 4;
/** Maps hold integers, whose sums do not depend on their order. A full bin is between these many units. */
const [COARSEST_FULL_BIN, FINEST_FULL_BIN] = [2 ** 10, 2 ** 20];

export class CuboidField {
  private readonly steps: Kernel[];
  private readonly collect: Kernel;
  private readonly divide: Kernel;
  private readonly push: Kernel;

  constructor(
    device: Device,
    private readonly input: CuboidInput,
  ) {
    const { grid, depth, capacity, cellCount, bodyCount, positions, shapes, cellTerms, gradient } = input;
    const { columns, rows, width, height } = grid;
    const binCount = columns * rows;
    const mapCount = Math.min(device.threads, MOST_MAPS);
    const [charge, work, potential, fieldX, fieldY] = Array.from({ length: 5 }, () => device.buffer(WAVES * binCount));
    const maps = device.buffer(MAP_WORDS_PER_BIN * binCount * mapCount);
    const samples = device.buffer(3 * WAVES * binCount);
    const buffers = { positions, shapes, cellTerms, gradient, maps, charge, potential, fieldX, fieldY, samples };
    const fullBin = Math.floor((2 ** 29 * binArea(grid)) / input.mostCharge);
    const settings = {
      ...{ columns, rows, depth, capacity, cellCount, mapCount },
      binsPerUnitX: columns / width,
      binsPerUnitY: rows / height,
      originX: grid.x,
      originY: grid.y,
      fullBin: Math.min(FINEST_FULL_BIN, Math.max(COARSEST_FULL_BIN, fullBin)),
    };
    const kernel = (name: string, plan: Omit<KernelPlan, "buffers">): Kernel =>
      device.kernel({ wasm, wgsl }, name, { ...plan, buffers, settings });
    const overBins = { count: binCount, grain: BINS_PER_CHUNK };
    const alongX = new CosineAxis(device, columns, WAVES * rows);
    const alongY = new CosineAxis(device, rows, WAVES * columns);
    this.collect = kernel("collect", { ...overBins, hasSums: true });
    this.divide = kernel("divide", { ...overBins, hasSums: true });
    this.steps = [
      kernel("scatter", { count: bodyCount, grain: Math.ceil(bodyCount / mapCount) }),
      this.collect,
      alongX.forward(charge, work),
      alongY.forward(work, charge),
      this.divide,
      alongY.inverse(charge, work),
      alongX.inverse(work, potential),
      alongX.downhill(work, fieldX, width),
      alongY.downhill(charge, work, height),
      alongX.inverse(work, fieldY),
      kernel("interleave", overBins),
    ];
    this.push = kernel("push", { count: bodyCount, grain: BODIES_PER_CHUNK, hasSums: true, readsAtRandom: [samples] });
  }

  /** Writes `gradient`, with the field's energy counted `weight` times. */
  evaluate(weight: number): void {
    for (const step of this.steps) step.run();
    this.push.run({ weight });
  }

  /** The cells' charge beyond the capacity of their dies' bins. */
  get excessCharge(): number {
    return (this.collect.sums[0] + this.collect.sums[1]) * binArea(this.input.grid);
  }

  /** The cells' charge on the bottom die and on the top die. */
  get charges(): number[] {
    return Array.from(this.collect.sums.subarray(2), (sum) => sum * binArea(this.input.grid));
  }

  /** Half the sum of each body's charge times its mean potential. */
  get energy(): number {
    return (this.divide.sums.reduce((sum, lane) => sum + lane) * binArea(this.input.grid)) / 2;
  }

  /** The sums of absolute values in the plane over the cells: of the other terms' gradient, and of the energy's. */
  get gradientNorms(): { terms: number; density: number } {
    const [termsX, termsY, densityX, densityY] = this.push.sums;
    return { terms: termsX + termsY, density: densityX + densityY };
  }
}
