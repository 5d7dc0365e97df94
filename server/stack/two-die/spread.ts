/** Global placement in three dimensions, with the placer's own optimizer and schedules. It also chooses each cell's die. */

import { BistratalWirelength } from "../../../native/bistratal/bistratal";
import { CuboidField } from "../../../native/cuboid/cuboid";
import type { Device } from "../../../native/device/device";
import { openDevice } from "../../../native/device/open-device";
import { Optimizer } from "../../../native/optimizer/optimizer";
import type { EngineContext } from "../../engine/context";
import { seededRandom } from "../../engine/random";
import { DensityWeight, smoothingLength } from "../../place/global/schedules";
import { globalOptions } from "../../place/options";
import { TwoDieBodies } from "./bodies";
import type { TwoDieOptions } from "./options";
import type { Partition, TwoDieProblem } from "./problem";

const [FIRST_STEP_LENGTH, MOST_STEP_LENGTH, MOST_STEP_GROWTH] = [0.1, 100, 2];
/** At the start, the field's force is this share of the wirelength's. */
const FIRST_WEIGHT_SHARE = 0.003;
const SMOOTHING_BINS = 2;
const LEAST_ITERATIONS = 30;
/** The loop ends when the overflow has been this low, and has not fallen for so many steps. */
const [STALLING_OVERFLOW, STALLED_ITERATIONS] = [0.25, 100];

export interface Spread extends Partition {
  iterations: number;
  overflow: number;
  lengthDbu: number;
  cutCount: number;
}

export async function spreadOnTwoDies(
  problem: TwoDieProblem,
  options: TwoDieOptions,
  context: EngineContext,
  dbuPerMicron: number,
): Promise<Spread> {
  const device = openDevice(context.compute);
  try {
    return await descend(device, new TwoDieBodies(problem, options.depthBins), options, context, dbuPerMicron);
  } finally {
    device.release();
  }
}

async function descend(
  device: Device,
  bodies: TwoDieBodies,
  options: TwoDieOptions,
  context: EngineContext,
  dbuPerMicron: number,
): Promise<Spread> {
  const { cellCount, grid, depth, mostCharge, unitDbu } = bodies;
  const schedule = globalOptions.parse({ densityGrowth: options.spreadRate, smoothing: SMOOTHING_BINS });
  const optimizer = new Optimizer(device, "nesterov", 4 * (bodies.count + 1), 4 * cellCount);
  const { positions, gradient } = optimizer;
  const start = bodies.start(seededRandom(context.seed));
  device.write(positions, start.positions);
  optimizer.setBounds(start.lower, start.upper);
  const shared = { cellCount, positions, cellTerms: device.buffer(4 * cellCount) };
  const wires = new BistratalWirelength(device, {
    ...shared,
    ...bodies.nets(),
    isBistratal: options.bistratal,
    cutWeight: options.cutCostRows / (depth / 2),
    flipWeight: options.flipGradient ? 4 / depth : 0,
  });
  const shapes = device.buffer(bodies.shapes());
  const body = { bodyCount: bodies.count, shapes, gradient, mostCharge };
  const field = new CuboidField(device, { ...shared, ...body, grid, depth, capacity: 1 });
  const weight = new DensityWeight(schedule, cellCount);
  let overflow = 1;
  const evaluate = async (): Promise<void> => {
    wires.evaluate(smoothingLength(schedule, overflow, bodies.binSides));
    field.evaluate(weight.value);
    optimizer.measure();
    await device.finish();
    overflow = field.excessCharge / field.charges.reduce((sum, charge) => sum + charge);
  };

  await evaluate();
  const { terms, density } = field.gradientNorms;
  weight.start(FIRST_WEIGHT_SHARE * (terms > 0 && density > 0 ? terms / density : 1), field.energy);
  await evaluate();
  let [iterations, stepLength] = [0, FIRST_STEP_LENGTH];
  let best = { overflow, iterations };
  const hasStalled = (): boolean =>
    best.overflow < STALLING_OVERFLOW && iterations > best.iterations + STALLED_ITERATIONS;
  const goesOn = (): boolean => overflow > schedule.stopOverflow && iterations < schedule.iterations && !hasStalled();
  while (iterations < LEAST_ITERATIONS || goesOn()) {
    const lastLength = wires.length;
    optimizer.step(stepLength);
    await evaluate();
    stepLength = Math.min(optimizer.safeLength, MOST_STEP_GROWTH * stepLength, MOST_STEP_LENGTH);
    weight.advance(field.energy, wires.length / lastLength - 1 || 0, overflow);
    if (overflow < best.overflow) best = { overflow, iterations };
    iterations++;
    context.progress(Math.log(best.overflow) / Math.log(schedule.stopOverflow) || 0);
    const figures = { hpwlUm: (wires.length * unitDbu) / dbuPerMicron, overflow };
    context.preview(() => ({ step: iterations, figures }));
  }
  const partition = bodies.partitionOf(await device.read(positions, 4 * cellCount));
  return { ...partition, iterations, overflow, lengthDbu: wires.length * unitDbu, cutCount: wires.cutCount };
}
