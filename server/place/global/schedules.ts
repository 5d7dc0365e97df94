/** How the wirelength's smoothing falls, and each field's weight rises, as the cells spread. */

import type { GlobalOptions } from "../options";

/** The tangent has a pole at an overflow of 1 and is zero at 0. */
const [LEAST_TANGENT_OVERFLOW, MOST_TANGENT_OVERFLOW] = [0.01, 0.995];
const TANGENT_MARGIN = 1e-4;

/** `binSides` is a bin's width plus its height. */
export function smoothingLength({ wirelength, smoothing }: GlobalOptions, overflow: number, binSides: number): number {
  if (wirelength === "moreau") {
    const clamped = Math.min(MOST_TANGENT_OVERFLOW, Math.max(LEAST_TANGENT_OVERFLOW, overflow));
    return (smoothing / 2) * binSides * Math.tan((Math.PI / 2) * clamped - TANGENT_MARGIN);
  }
  // From a tenth at an overflow of 0.1 to ten times at 1, as in ePlace.
  return smoothing * binSides * 10 ** ((2 * (overflow - 0.1)) / 0.9 - 1);
}

/** The weight rises more slowly while the wirelength changes fast, which is when the cells find their order. */
const [HALTING_GROWTH, SLOWEST_PACE] = [0.003, 0.3];
/** More cells than this need more steps to find it. Beyond the second count, yet more steps gain too little wire. */
const [FULL_PACE_CELLS, SLOWEST_PACE_CELLS] = [30_000, 200_000];

/** From 1 down: how gently so many cells must begin. */
export function gentleness(cellCount: number): number {
  return Math.min(1, FULL_PACE_CELLS / Math.min(cellCount, SLOWEST_PACE_CELLS));
}

/** After that they only make room for their neighbours, and it rises faster. */
const [SETTLED_OVERFLOW, SETTLED_PACE] = [0.25, 1.5];
/** Liao's α_L, α_H and β. */
const [SLOWEST_RISE, FASTEST_RISE, ENERGY_SENSITIVITY] = [1.01, 1.02, 2000];
/** How many times the linear penalty's force the quadratic one adds at the first energy. */
const QUADRATIC_SHARE = 1000;

/** The weight λ of one field's energy. */
export class DensityWeight {
  /** Small enough to move nothing, until `start`. */
  private linear = 1e-20;
  private increment = 0;
  private firstEnergy = Infinity;
  private energy = 0;

  private readonly earlyPace: number;

  constructor(
    private readonly options: GlobalOptions,
    cellCount: number,
  ) {
    this.earlyPace = gentleness(cellCount) ** 0.25;
  }

  /** The slope of λ(Φ + ½μΦ²) in the energy Φ, where the quadratic penalty is on. */
  get value(): number {
    const quadratic = this.options.quadraticPenalty ? (QUADRATIC_SHARE * this.energy) / this.firstEnergy : 0;
    return this.linear * (1 + (quadratic || 0));
  }

  start(value: number, energy: number): void {
    this.firstEnergy = this.energy = energy;
    this.scale(value / this.value);
    this.increment = (SLOWEST_RISE - 1) * this.linear;
  }

  scale(factor: number): void {
    this.linear *= factor;
    this.increment *= factor;
  }

  /** `wirelengthGrowth` is the last step's change of HPWL, as a share of it. */
  advance(energy: number, wirelengthGrowth: number, overflow: number): void {
    this.energy = energy;
    const { densitySchedule, densityGrowth } = this.options;
    if (densitySchedule === "additive") {
      const calm = 1 + Math.log(1 + (ENERGY_SENSITIVITY * energy) / this.firstEnergy) || 1;
      this.linear += this.increment;
      this.increment *= FASTEST_RISE - (FASTEST_RISE - SLOWEST_RISE) / calm;
    } else {
      const pace = Math.min(1, Math.max(SLOWEST_PACE, 1 - Math.abs(wirelengthGrowth) / HALTING_GROWTH));
      this.linear *= densityGrowth ** (pace * (overflow < SETTLED_OVERFLOW ? SETTLED_PACE : this.earlyPace));
    }
  }
}
