/** Smooth half-perimeter wirelength and its gradient, fused: nothing is kept between the two. */

import type { Device, DeviceBuffer, Kernel } from "../device/device";
import wasm from "./wirelength.as.ts?wasm";
import wgsl from "./wirelength.wgsl";

/** In the kernels' order. */
export const WIRELENGTH_MODELS = ["weighted-average", "moreau", "log-sum-exp", "bivariate"] as const;
export type WirelengthModel = (typeof WIRELENGTH_MODELS)[number];

export interface WirelengthInput {
  model: WirelengthModel;
  /** Bodies from `cellCount` on may have pins, but get no gradient. */
  cellCount: number;
  /** One more than there are nets. Each has two pins or more; the CPU is fastest where neighbours have as many. */
  firstPin: Int32Array;
  pinBody: Int32Array;
  /** x, y from the body's centre. */
  pinOffsets: Float32Array;
  netWeights: Float32Array;
  positions: DeviceBuffer;
  /** Receives each cell's gradient in x and y, and an estimate of its curvature in x and y. */
  cellTerms: DeviceBuffer;
}

export const NETS_PER_CHUNK = 512;
const CELLS_PER_CHUNK = 2048;
/** The CPU takes whole nets until it has this many pins, and keeps two vectors for each. */
const BATCH_PINS = 256;
const SCRATCH_BYTES_PER_PIN = 32;

export class Wirelength {
  private readonly buffers: Record<string, DeviceBuffer>;
  private readonly differentiate: Kernel;
  private readonly sumPins: Kernel;
  private weights!: { ofNets: Float32Array; ofStiffness: Float32Array };
  private axisFactors?: Float32Array;

  constructor(
    private readonly device: Device,
    private readonly input: WirelengthInput,
  ) {
    const { cellCount, firstPin, pinBody, positions, cellTerms } = input;
    const { firstCellPin, cellPins } = pinsByCell(pinBody, cellCount);
    const buffers = (this.buffers = {
      positions,
      cellTerms,
      firstPin: device.buffer(firstPin),
      pinBody: device.buffer(pinBody),
      pinOffsets: device.buffer(input.pinOffsets),
      netWeights: device.buffer(2 * input.netWeights.length),
      pinGradients: device.buffer(2 * pinBody.length),
      firstCellPin: device.buffer(firstCellPin),
      cellPins: device.buffer(cellPins),
      stiffness: device.buffer(cellCount),
    });
    let mostPins = 0;
    for (let net = 1; net < firstPin.length; net++) mostPins = Math.max(mostPins, firstPin[net] - firstPin[net - 1]);
    this.differentiate = device.kernel({ wasm, wgsl }, "differentiate", {
      count: firstPin.length - 1,
      grain: NETS_PER_CHUNK,
      buffers,
      settings: { model: WIRELENGTH_MODELS.indexOf(input.model) },
      hasSums: true,
      readsAtRandom: [positions],
      scratchBytes: SCRATCH_BYTES_PER_PIN * (BATCH_PINS + mostPins),
    });
    this.sumPins = device.kernel({ wasm, wgsl }, "sumPins", {
      count: cellCount,
      grain: CELLS_PER_CHUNK,
      buffers,
      readsAtRandom: [buffers.pinGradients],
    });
    this.setNetWeights(input.netWeights);
  }

  /** `smoothing` is the length over which corners are rounded. A cell's curvature is its stiffness times `curvature`. */
  evaluate(smoothing: number, curvature: number): void {
    this.differentiate.run({ smoothing });
    this.sumPins.run({ curvature });
  }

  /** A cell's stiffness is the sum of `stiffnessWeights` over its pins' nets. */
  setNetWeights(weights: Float32Array, stiffnessWeights = weights): void {
    this.weights = { ofNets: weights, ofStiffness: stiffnessWeights };
    const { cellCount, firstPin, pinBody } = this.input;
    const stiffness = new Float32Array(cellCount);
    const byAxis = new Float32Array(2 * weights.length);
    for (let net = 0; net < weights.length; net++) {
      const factorX = this.axisFactors?.[2 * net] ?? 1;
      const factorY = this.axisFactors?.[2 * net + 1] ?? 1;
      byAxis[2 * net] = weights[net] * factorX;
      byAxis[2 * net + 1] = weights[net] * factorY;
      for (let pin = firstPin[net]; pin < firstPin[net + 1]; pin++) {
        if (pinBody[pin] < cellCount) stiffness[pinBody[pin]] += stiffnessWeights[net] * Math.max(factorX, factorY);
      }
    }
    this.device.write(this.buffers.netWeights, byAxis);
    this.device.write(this.buffers.stiffness, stiffness);
  }

  /** For each net, what its weight is multiplied by in x and in y. */
  setAxisFactors(factors: Float32Array): void {
    this.axisFactors = factors;
    this.setNetWeights(this.weights.ofNets, this.weights.ofStiffness);
  }

  setPinOffsets(offsets: Float32Array): void {
    this.device.write(this.buffers.pinOffsets, offsets);
  }

  /** Exact and unweighted. */
  get halfPerimeter(): number {
    return this.differentiate.sums[0];
  }

  /** Smooth and weighted. For the Moreau model it is the envelope itself, without the added t. */
  get value(): number {
    return this.differentiate.sums[1];
  }
}

export function pinsByCell(pinBody: Int32Array, cellCount: number): { firstCellPin: Int32Array; cellPins: Int32Array } {
  const firstCellPin = new Int32Array(cellCount + 1);
  for (let pin = 0; pin < pinBody.length; pin++) if (pinBody[pin] < cellCount) firstCellPin[pinBody[pin] + 1]++;
  for (let cell = 0; cell < cellCount; cell++) firstCellPin[cell + 1] += firstCellPin[cell];
  const next = firstCellPin.slice();
  const cellPins = new Int32Array(firstCellPin[cellCount]);
  for (let pin = 0; pin < pinBody.length; pin++) if (pinBody[pin] < cellCount) cellPins[next[pinBody[pin]]++] = pin;
  return { firstCellPin, cellPins };
}
