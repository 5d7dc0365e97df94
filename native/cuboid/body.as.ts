/** Where one body's charge lies: its rectangle in bins, and its waves along z. `findBody` sets the variables. */

import { Vector } from "../simd.as";

@unmanaged
export class Settings {
  count: i32;
  columns: i32;
  rows: i32;
  cellCount: i32;
  originX: f32;
  originY: f32;
  binsPerUnitX: f32;
  binsPerUnitY: f32;
  depth: f32;
  capacity: f32;
  fullBin: f32;
  mapCount: i32;
  weight: f32;
}

/** A smaller body is spread to this many bins, so that its force changes smoothly as it moves. */
const LEAST_BINS = Mathf.SQRT2;
const ROOT_OF_8: f32 = f32(2) * Mathf.SQRT2;

export let left: f32, right: f32, lower: f32, upper: f32;
export let firstColumn: i32, lastColumn: i32, firstRow: i32, lastRow: i32;
export let chargePerBin: f32;
/** The mean over the body's depth of each of the cuboid's first four cosines, and how that changes with its angle. */
export let waves: v128, waveSlopes: v128;

let waveSizes: v128;
waveSizes = f32x4(1, -ROOT_OF_8 / Mathf.PI, f32(-2) / Mathf.PI, ROOT_OF_8 / (f32(3) * Mathf.PI));

// @inline
export function findBody(position: v128, shape: v128, settings: Settings): void {
  const scale = Vector.of(settings.binsPerUnitX, settings.binsPerUnitY);
  const bins = Vector.of(f32(settings.columns), f32(settings.rows));
  const size = Vector.clamp(f32x4.mul(shape, scale), f32x4.splat(LEAST_BINS), bins);
  const centre = f32x4.mul(f32x4.sub(position, Vector.of(settings.originX, settings.originY)), scale);
  const low = Vector.clamp(f32x4.sub(centre, Vector.scale(size, 0.5)), f32x4.splat(0), f32x4.sub(bins, size));
  const box = Vector.joinLowHalves(low, f32x4.add(low, size));
  left = f32x4.extract_lane(box, 0);
  lower = f32x4.extract_lane(box, 1);
  right = f32x4.extract_lane(box, 2);
  upper = f32x4.extract_lane(box, 3);
  const whole = i32x4.trunc_sat_f32x4_s(box);
  firstColumn = i32x4.extract_lane(whole, 0);
  firstRow = i32x4.extract_lane(whole, 1);
  lastColumn = min(i32x4.extract_lane(whole, 2), settings.columns - 1);
  lastRow = min(i32x4.extract_lane(whole, 3), settings.rows - 1);
  chargePerBin = f32x4.extract_lane(shape, 2) / (f32x4.extract_lane(size, 0) * f32x4.extract_lane(size, 1));
  findWaves((Mathf.PI * f32x4.extract_lane(position, 2)) / settings.depth);
}

/** In every lane: how much of the interval from `index` to the next lies between two ends. */
// @inline
export function overlap(from: f32, to: f32, index: i32): v128 {
  const start = f32x4.pmax(f32x4.splat(from), f32x4.splat(f32(index)));
  return f32x4.sub(f32x4.pmin(f32x4.splat(to), f32x4.splat(f32(index + 1))), start);
}

/** The angle is at most π/4, for which four terms of the sine's series are enough. */
// @inline
function findWaves(angle: f32): void {
  const square = angle * angle;
  const sine = angle * (1 - square * (f32(1.0 / 6) - square * (f32(1.0 / 120) - square * f32(1.0 / 5040))));
  const sineSquared = sine * sine;
  const cosine = sqrt<f32>(1 - sineSquared);
  waves = f32x4.mul(waveSizes, f32x4(1, sine, 1 - 2 * sineSquared, sine * (3 - 4 * sineSquared)));
  waveSlopes = f32x4.mul(waveSizes, f32x4(0, cosine, -4 * sine * cosine, 3 * cosine * (1 - 4 * sineSquared)));
}
