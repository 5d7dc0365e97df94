/**
 * The wirelength of nets that may lie on two dies, and its gradient in x, y and z. Along each axis a net is as long as
 * its whole span, or as the spans of its two parts together, whichever is more. A body is on the top die where z > 0.
 */

import type { Device, DeviceBuffer, Kernel } from "../device/device";
import { NETS_PER_CHUNK, pinsByCell } from "../wirelength/wirelength";
import wasm from "./bistratal.as.ts?wasm";
import wgsl from "./bistratal.wgsl";

export interface BistratalInput {
  /** Bodies from `cellCount` on may have pins, but get no gradient. */
  cellCount: number;
  /** One more than there are nets. A pin stands for all of one body's pins on the net. */
  firstPin: Int32Array;
  pinBody: Int32Array;
  /** Two for each pin, the bottom die's first: the greatest x and y from the body's centre, and the least negated. */
  pinBoxes: Float32Array;
  netWeights: Float32Array;
  /** The x, y and z of each body, and a spare. */
  positions: DeviceBuffer;
  /** Receives each cell's gradient in x, y and z, and an estimate of its curvature. */
  cellTerms: DeviceBuffer;
  /** Without it the gradient is that of the whole span, as if there were one die. */
  isBistratal: boolean;
  /** What a net's smooth span in z costs. */
  cutWeight: number;
  /** The gradient in z for each unit of wire that a cell would add by lying on top and not below. */
  flipWeight: number;
}

const CELLS_PER_CHUNK = 2048;
/** A pin's box, and the exponentials of its depths in the plane and in z. */
const SCRATCH_BYTES_PER_PIN = 48;

export class BistratalWirelength {
  private readonly differentiate: Kernel;
  private readonly sumPins: Kernel;

  constructor(device: Device, input: BistratalInput) {
    const { cellCount, firstPin, pinBody, positions, cellTerms, cutWeight, flipWeight } = input;
    const { firstCellPin, cellPins } = pinsByCell(pinBody, cellCount);
    const buffers = {
      positions,
      cellTerms,
      firstPin: device.buffer(firstPin),
      pinBody: device.buffer(pinBody),
      pinBoxes: device.buffer(input.pinBoxes),
      netWeights: device.buffer(input.netWeights),
      pinGradients: device.buffer(4 * pinBody.length),
      firstCellPin: device.buffer(firstCellPin),
      cellPins: device.buffer(cellPins),
    };
    let mostPins = 0;
    for (let net = 1; net < firstPin.length; net++) mostPins = Math.max(mostPins, firstPin[net] - firstPin[net - 1]);
    this.differentiate = device.kernel({ wasm, wgsl }, "differentiate", {
      count: firstPin.length - 1,
      grain: NETS_PER_CHUNK,
      buffers,
      settings: { isBistratal: Number(input.isBistratal), cutWeight, flipWeight },
      hasSums: true,
      readsAtRandom: [positions],
      scratchBytes: SCRATCH_BYTES_PER_PIN * mostPins,
    });
    this.sumPins = device.kernel({ wasm, wgsl }, "sumPins", {
      count: cellCount,
      grain: CELLS_PER_CHUNK,
      buffers,
      readsAtRandom: [buffers.pinGradients],
    });
  }

  /** `smoothing` is the length over which corners are rounded. A cell's curvature is its nets' weights over that. */
  evaluate(smoothing: number): void {
    this.differentiate.run({ smoothing });
    this.sumPins.run({ smoothing });
  }

  /** Exact and unweighted, with every terminal in its best place. */
  get length(): number {
    return this.differentiate.sums[0];
  }

  /** The nets that have pins on both dies. */
  get cutCount(): number {
    return this.differentiate.sums[1];
  }
}
