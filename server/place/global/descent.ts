/** The loop's steps: their length, the fields' weights, the bins' size, and the way back from a divergence. */

import type { DeviceBuffer } from "../../../native/device/device";
import type { AreaField } from "./area-field";
import type { Placer } from "./placer";
import { gentleness } from "./schedules";

/** Gradients are divided by curvature, so a length of 1 is about a Newton step. */
const FIRST_STEP_LENGTH = 0.1;
const [MOST_STEP_LENGTH, MOST_STEP_GROWTH] = [100, 2];
const SGD_STEP_LENGTH = 0.8;
/** Adam steps this share of a bin's width plus height at no overflow, and this much more at an overflow of 1. */
const [ADAM_LAST_STEP, ADAM_STEP_SPAN] = [0.05, 0.5];
/** At the start, a field's force is this share of the wirelength's, and less with many cells. */
const FIRST_WEIGHT_SHARE = 0.003;
/** A given placement starts no stiffer than this, however even it is, so that its wires can still shorten. */
const MOST_GIVEN_WEIGHT = 0.3;

/** A placement that meets the density from the start still gets so many steps, and more while its wires shorten. */
const [LEAST_ITERATIONS, SETTLED_GROWTH] = [30, -1e-4];

/** Within so much of the goal, a point of overflow is worth this share of a percent of HPWL, over so many steps. */
const [NEAR_OVERFLOW, MOST_PRICE, PRICE_ITERATIONS] = [0.05, 0.3, 12];

const CHECKPOINT_ITERATIONS = 10;
/** Before this, overflow and wirelength may well rise together. */
const WATCHED_OVERFLOW = 0.5;
const [DIVERGED_OVERFLOW_RISE, DIVERGED_WIRELENGTH_RATIO] = [0.1, 1.3];
const MOST_RECOVERIES = 4;
/** The loop has stalled when the weights and the wirelength have risen this much, and the overflow has not fallen. */
const [STALLED_WEIGHT_RATIO, STALLED_WIRELENGTH_RATIO, STALLED_OVERFLOW_RATIO] = [30, 1.05, 0.98];
/** The same, whatever the wirelength does. */
const HOPELESS_WEIGHT_RATIO = 1e8;

interface Checkpoint {
  overflow: number;
  hpwlDbu: number;
  weights: number[];
}

export type Outcome = "running" | "converged" | "stalled";

export class Descent {
  recoveries = 0;
  private length = FIRST_STEP_LENGTH;
  private caution = 1;
  private resumedAt = 0;
  private readonly recent: { overflow: number; hpwlDbu: number }[] = [];
  /** Finer bins show more overflow, so the last checkpoint would seem better than it is. */
  private needsCheckpoint = false;
  private skippedLastEstimate = false;
  private readonly saved: DeviceBuffer;
  private checkpoint?: Checkpoint;

  constructor(readonly placer: Placer) {
    this.saved = placer.device.buffer(placer.optimizer.size);
  }

  /** Finds the first gradient, and weighs each field against the wirelength. */
  async start(): Promise<void> {
    const { placer } = this;
    do await placer.evaluate();
    while (this.refine());
    await placer.evaluate();
    for (const field of placer.fields) {
      const { terms, density } = field.kernels.gradientNorms;
      const balance = terms > 0 && density > 0 ? terms / density : 1;
      const share = FIRST_WEIGHT_SHARE * gentleness(field.area.cells.count);
      const isSpread = placer.options.start === "given" && field.overflow < WATCHED_OVERFLOW;
      field.weight.start(
        isSpread ? Math.min(balance, MOST_GIVEN_WEIGHT) : share * balance,
        field.kernels.poisson.energy,
      );
    }
    await placer.evaluate();
    this.save();
  }

  step(): void {
    const { optimizer, options, binSides, overflow } = this.placer;
    const lengths = {
      nesterov: this.length,
      sgd: SGD_STEP_LENGTH,
      adam: binSides * (ADAM_LAST_STEP + ADAM_STEP_SPAN * overflow),
    };
    optimizer.step(this.caution * lengths[options.optimizer]);
    this.placer.iteration++;
    if (this.refine()) this.placer.hasChanged = true;
  }

  /** Finds the gradient after a step, and all that follows from it. */
  async evaluate(): Promise<Outcome> {
    const { placer } = this;
    const lastHpwlDbu = placer.hpwlDbu;
    await placer.evaluate();
    this.estimateLength();
    if (placer.hasRestarted) this.resume();
    if (this.hasDiverged()) return this.recover();
    const growth = placer.hpwlDbu / lastHpwlDbu - 1 || 0;
    const crowded = placer.fields.filter((field) => !this.isMet(field));
    for (const { weight, kernels, overflow } of crowded) weight.advance(kernels.poisson.energy, growth, overflow);
    const hasSettled = placer.iteration >= this.resumedAt + LEAST_ITERATIONS && growth > SETTLED_GROWTH;
    if (crowded.length === 0 && hasSettled) return "converged";
    if (hasSettled && this.costsTooMuch()) return "converged";
    const { checkpoint } = this;
    if (!checkpoint || this.needsCheckpoint) this.save();
    else if (placer.iteration % CHECKPOINT_ITERATIONS !== 0) return "running";
    else if (placer.overflow < STALLED_OVERFLOW_RATIO * checkpoint.overflow) this.save();
    else if (this.hasStalled(checkpoint)) return this.refine(true) ? "running" : this.restore("stalled");
    return "running";
  }

  /** Goes on without the checkpoint, for when the overflow has a new meaning. */
  resume(): Outcome {
    this.checkpoint = undefined;
    this.resumedAt = this.placer.iteration;
    this.placer.hasRestarted = false;
    return "running";
  }

  private isMet(field: AreaField): boolean {
    return field.isFinest && field.overflow <= this.placer.options.stopOverflow;
  }

  /** Near the goal, the last overflow can cost more wire here than it would cost in legalization. */
  private costsTooMuch(): boolean {
    const { fields, options, overflow, hpwlDbu } = this.placer;
    const isNear = fields.every((field) => field.isFinest && field.overflow < options.stopOverflow + NEAR_OVERFLOW);
    if (!options.stopsEarly || !isNear) this.recent.length = 0;
    if (this.recent.push({ overflow, hpwlDbu }) <= PRICE_ITERATIONS) return false;
    const [before] = this.recent.splice(0, 1);
    return hpwlDbu / before.hpwlDbu - 1 > MOST_PRICE * Math.max(0, before.overflow - overflow);
  }

  private refine(atAnyOverflow = false): boolean {
    const hasRefined = this.placer.fields.filter((field) => field.refine(atAnyOverflow)).length > 0;
    this.needsCheckpoint ||= hasRefined;
    return hasRefined;
  }

  /** An objective that changes at every step is measured at every other one. */
  private estimateLength(): void {
    const { placer } = this;
    const { safeLength } = placer.optimizer;
    this.skippedLastEstimate = placer.hasChanged && !this.skippedLastEstimate;
    placer.hasChanged = false;
    if (this.skippedLastEstimate || !Number.isFinite(safeLength)) return;
    this.length = Math.min(safeLength, MOST_STEP_GROWTH * this.length, MOST_STEP_LENGTH);
  }

  private hasDiverged(): boolean {
    const { overflow, hpwlDbu, gradientNorm } = this.placer;
    if (!Number.isFinite(hpwlDbu + gradientNorm)) return true;
    const { checkpoint } = this;
    if (!checkpoint || checkpoint.overflow > WATCHED_OVERFLOW) return false;
    const isWorse = overflow > checkpoint.overflow + DIVERGED_OVERFLOW_RISE;
    return isWorse && hpwlDbu > DIVERGED_WIRELENGTH_RATIO * checkpoint.hpwlDbu;
  }

  private hasStalled({ overflow, hpwlDbu, weights }: Checkpoint): boolean {
    const rise = Math.max(...this.placer.fields.map(({ weight }, index) => weight.value / weights[index]));
    const isPaying = overflow < WATCHED_OVERFLOW && this.placer.hpwlDbu > STALLED_WIRELENGTH_RATIO * hpwlDbu;
    return rise > (isPaying ? STALLED_WEIGHT_RATIO : HOPELESS_WEIGHT_RATIO);
  }

  private async recover(): Promise<Outcome> {
    this.caution /= 2;
    this.length = FIRST_STEP_LENGTH;
    return this.restore(++this.recoveries > MOST_RECOVERIES ? "stalled" : "running");
  }

  private save(): void {
    const { device, optimizer, overflow, hpwlDbu, fields } = this.placer;
    device.copy(optimizer.positions, this.saved);
    this.needsCheckpoint = false;
    this.checkpoint = { overflow, hpwlDbu, weights: fields.map(({ weight }) => weight.value) };
  }

  private async restore(outcome: Outcome): Promise<Outcome> {
    const { placer, checkpoint } = this;
    placer.device.copy(this.saved, placer.optimizer.positions);
    if (checkpoint) {
      placer.overflow = checkpoint.overflow;
      placer.fields.forEach(({ weight }, index) => weight.scale(checkpoint.weights[index] / weight.value));
    }
    placer.optimizer.restart();
    await placer.evaluate();
    return outcome;
  }
}
