/** A vector holds the four waves of one bin. */

import { Values, valuesAt } from "../cpu/values.as";
import { Run } from "../device/run.as";
import { Vector } from "../simd.as";
import { chargePerBin, findBody, firstColumn, firstRow, lastColumn, lastRow, left, lower } from "./body.as";
import { overlap, right, Settings, upper, waves, waveSlopes } from "./body.as";

const LEAST_CURVATURE: f32 = 1e-37;

export let positions = valuesAt<v128>(0);
export let shapes = valuesAt<v128>(0);
export let cellTerms = valuesAt<v128>(0);
export let gradient = valuesAt<v128>(0);
export let maps = valuesAt<v128>(0);
export let charge = valuesAt<f32>(0);
export let potential = valuesAt<f32>(0);
export let fieldX = valuesAt<f32>(0);
export let fieldY = valuesAt<f32>(0);
export let samples = valuesAt<v128>(0);

export function scatter(begin: i32, end: i32, _thread: i32, settings: Settings, run: Run): void {
  const mapVectors = 2 * settings.columns * settings.rows;
  const map = maps.from((begin / run.grain) * mapVectors);
  for (let at = 0; at < mapVectors; at++) map[at] = i32x4.splat(0);
  const fullUnitSquare = settings.fullBin * settings.binsPerUnitX * settings.binsPerUnitY;
  for (let body = begin; body < end; body++) {
    const die = dieOf(body);
    findBody(positions[body], shapes[2 * body + die], settings);
    const loads = Vector.scale(Vector.of(f32(die === 0), f32(die)), f32(body < settings.cellCount));
    for (let row = firstRow; row <= lastRow; row++) {
      const ofRow = Vector.scale(overlap(lower, upper, row), chargePerBin * fullUnitSquare);
      for (let column = firstColumn; column <= lastColumn; column++) {
        const units = f32x4.mul(ofRow, overlap(left, right, column));
        const at = 2 * (row * settings.columns + column);
        map[at] = i32x4.add(map[at], Vector.toIntegers(f32x4.mul(units, waves)));
        map[at + 1] = i32x4.add(map[at + 1], Vector.toIntegers(f32x4.mul(units, loads)));
      }
    }
  }
}

/** Adds the maps up into `charge`. Sums each die's cells beyond the capacity, and each die's cells. */
export function collect(begin: i32, end: i32, _thread: i32, settings: Settings, run: Run): void {
  const count = settings.count;
  const unit = f32(1) / settings.fullBin;
  let sums = f32x4.splat(0);
  for (let bin = begin; bin < end; bin++) {
    let ofWaves = i32x4.splat(0);
    let ofDies = i32x4.splat(0);
    for (let map = 0; map < settings.mapCount; map++) {
      ofWaves = i32x4.add(ofWaves, maps[2 * (map * count + bin)]);
      ofDies = i32x4.add(ofDies, maps[2 * (map * count + bin) + 1]);
    }
    const density = Vector.scale(f32x4.convert_i32x4_s(ofWaves), unit);
    charge[bin] = f32x4.extract_lane(density, 0);
    charge[count + bin] = f32x4.extract_lane(density, 1);
    charge[2 * count + bin] = f32x4.extract_lane(density, 2);
    charge[3 * count + bin] = f32x4.extract_lane(density, 3);
    const loads = Vector.scale(f32x4.convert_i32x4_s(ofDies), unit);
    const beyond = Vector.positivePart(f32x4.sub(loads, f32x4.splat(settings.capacity)));
    sums = f32x4.add(sums, Vector.joinLowHalves(beyond, loads));
  }
  run.keepSums(begin, sums);
}

/** Turns the charge's transform into the potential's coefficients, and sums their products. */
export function divide(begin: i32, end: i32, _thread: i32, settings: Settings, run: Run): void {
  const spectrum = changetype<Values<v128>>(charge);
  const stepX = (Mathf.PI * settings.binsPerUnitX) / f32(settings.columns);
  const stepY = (Mathf.PI * settings.binsPerUnitY) / f32(settings.rows);
  const alongZ = Vector.scale(Vector.of(0, 1, 2, 3), Mathf.PI / settings.depth);
  const weights = Vector.scale(Vector.of(0.5, 1, 1, 1), f32(1) / f32(settings.count));
  const rowShift = ctz(settings.columns);
  let energy = f32x4.splat(0);
  for (let bin = begin; bin < end; bin++) {
    const alongX = f32(bin & (settings.columns - 1)) * stepX;
    const alongY = f32(bin >> rowShift) * stepY;
    const doubling = f32((alongX > 0 ? 2 : 1) * (alongY > 0 ? 2 : 1));
    const squared = Vector.multiplyAdd(alongZ, alongZ, f32x4.splat(alongX * alongX + alongY * alongY));
    const own = spectrum[bin];
    let coefficients = f32x4.div(Vector.scale(f32x4.mul(own, weights), doubling), squared);
    if (bin === 0) coefficients = f32x4.replace_lane(coefficients, 0, 0);
    spectrum[bin] = coefficients;
    energy = Vector.multiplyAdd(own, coefficients, energy);
  }
  run.keepSums(begin, energy);
}

export function interleave(begin: i32, end: i32, _thread: i32, settings: Settings): void {
  for (let bin = begin; bin < end; bin++) {
    samples[3 * bin] = wavesIn(fieldX.from(bin), settings.count);
    samples[3 * bin + 1] = wavesIn(fieldY.from(bin), settings.count);
    samples[3 * bin + 2] = wavesIn(potential.from(bin), settings.count);
  }
}

export function push(begin: i32, end: i32, _thread: i32, settings: Settings, run: Run): void {
  let norms = f32x4.splat(0);
  for (let body = begin; body < end; body++) {
    const shape = shapes[2 * body + dieOf(body)];
    findBody(positions[body], shape, settings);
    let force = gatherForce(settings);
    let terms = f32x4.splat(0);
    if (body < settings.cellCount) {
      terms = cellTerms[body];
      norms = f32x4.add(norms, f32x4.abs(Vector.joinLowHalves(terms, force)));
    } else force = f32x4.replace_lane(force, 2, 0);
    const curvature = f32x4.extract_lane(terms, 3) + settings.weight * f32x4.extract_lane(shape, 2);
    const sum = f32x4.sub(f32x4.replace_lane(terms, 3, 0), Vector.scale(force, settings.weight));
    const whole = f32x4.div(sum, f32x4.splat(max(curvature, LEAST_CURVATURE)));
    // A push into the floor or the ceiling moves nothing, and its changes would pass for stiffness.
    const z = f32x4.extract_lane(positions[body], 2);
    const isHeld = abs(z) * 4 >= settings.depth && f32x4.extract_lane(whole, 2) * z < 0;
    gradient[body] = isHeld ? f32x4.replace_lane(whole, 2, 0) : whole;
  }
  run.keepSums(begin, norms);
}

/** On the body that was found last. */
// @inline
function gatherForce(settings: Settings): v128 {
  let alongX = f32x4.splat(0);
  let alongY = alongX;
  let potentials = alongX;
  for (let row = firstRow; row <= lastRow; row++) {
    const ofRow = Vector.scale(overlap(lower, upper, row), chargePerBin);
    for (let column = firstColumn; column <= lastColumn; column++) {
      const share = f32x4.mul(ofRow, overlap(left, right, column));
      const at = 3 * (row * settings.columns + column);
      alongX = Vector.multiplyAdd(share, samples[at], alongX);
      alongY = Vector.multiplyAdd(share, samples[at + 1], alongY);
      potentials = Vector.multiplyAdd(share, samples[at + 2], potentials);
    }
  }
  const alongZ = (-Vector.total(f32x4.mul(potentials, waveSlopes)) * Mathf.PI) / settings.depth;
  return Vector.of(Vector.total(f32x4.mul(alongX, waves)), Vector.total(f32x4.mul(alongY, waves)), alongZ);
}

// @inline
function dieOf(body: i32): i32 {
  return i32(f32x4.extract_lane(positions[body], 2) > 0);
}

// @inline
function wavesIn(planes: Values<f32>, planeSize: i32): v128 {
  return f32x4(planes[0], planes[planeSize], planes[2 * planeSize], planes[3 * planeSize]);
}
