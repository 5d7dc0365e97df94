/** A box is one vector: its greatest x and y, then its least negated, so that boxes join by one maximum. */

import { valuesAt } from "../cpu/values.as";
import { Run } from "../device/run.as";
import { ones, Vector } from "../simd.as";

@unmanaged
class Settings {
  count: i32;
  smoothing: f32;
  isBistratal: i32;
  cutWeight: f32;
  flipWeight: f32;
}

/** What one pass over a net's pins keeps for the next. */
@unmanaged
class Kept {
  box: v128;
  share: v128;
  heightShare: v128;
}

const KEPT_BYTES = 48;

export let positions = valuesAt<v128>(0);
export let cellTerms = valuesAt<v128>(0);
export let firstPin = valuesAt<i32>(0);
export let pinBody = valuesAt<i32>(0);
export let pinBoxes = valuesAt<v128>(0);
export let netWeights = valuesAt<f32>(0);
export let pinGradients = valuesAt<v128>(0);
export let firstCellPin = valuesAt<i32>(0);
export let cellPins = valuesAt<i32>(0);

let noBox: v128, signs: v128;
noBox = f32x4.splat(-1e30);
signs = f32x4(1, 1, -1, -1);

export function differentiate(begin: i32, end: i32, thread: i32, settings: Settings, run: Run): void {
  let sums = f32x4.splat(0);
  for (let net = begin; net < end; net++)
    sums = f32x4.add(sums, differentiateNet(net, settings, run.scratchOf(thread)));
  run.keepSums(begin, sums);
}

export function sumPins(begin: i32, end: i32, _thread: i32, settings: Settings): void {
  const factors = Vector.of(1, 1, 1, f32(1) / settings.smoothing);
  for (let cell = begin, at = firstCellPin[begin]; cell < end; cell++) {
    let sum = f32x4.splat(0);
    for (const last = firstCellPin[cell + 1]; at < last; at++) sum = f32x4.add(sum, pinGradients[cellPins[at]]);
    cellTerms[cell] = f32x4.mul(sum, factors);
  }
}

/** Returns the net's length, and 1 if it is cut. Masks stand for branches on a pin's die, which would not predict. */
function differentiateNet(net: i32, settings: Settings, scratch: usize): v128 {
  const first = firstPin[net];
  const last = firstPin[net + 1];
  const sharpness = f32x4.splat(f32(1) / settings.smoothing);
  const bistratal = i32x4.splat(-settings.isBistratal);

  let bottom = noBox;
  let top = noBox;
  let secondBottom = noBox;
  let secondTop = noBox;
  let heights = noBox;
  for (let pin = first; pin < last; pin++) {
    const position = positions[pinBody[pin]];
    const isTop = topMask(position);
    const box = boxOn(position, pin, isTop);
    keptOf(scratch, pin - first).box = box;
    const ofBottom = v128.bitselect(noBox, box, isTop);
    const ofTop = v128.bitselect(box, noBox, isTop);
    secondBottom = f32x4.pmax(secondBottom, f32x4.pmin(bottom, ofBottom));
    secondTop = f32x4.pmax(secondTop, f32x4.pmin(top, ofTop));
    bottom = f32x4.pmax(bottom, ofBottom);
    top = f32x4.pmax(top, ofTop);
    heights = f32x4.pmax(heights, heightsOf(position));
  }
  const whole = f32x4.pmax(bottom, top);
  const inParts = v128.and(bistratal, f32x4.gt(f32x4.add(span(bottom), span(top)), span(whole)));
  const bottomSides = v128.bitselect(bottom, whole, inParts);
  const topSides = v128.bitselect(top, whole, inParts);

  let bottomTotal = f32x4.splat(0);
  let bottomMoment = bottomTotal;
  let topTotal = bottomTotal;
  let topMoment = bottomTotal;
  let heightTotal = bottomTotal;
  let heightMoment = bottomTotal;
  for (let pin = first; pin < last; pin++) {
    const kept = keptOf(scratch, pin - first);
    const position = positions[pinBody[pin]];
    const isTop = topMask(position);
    const depth = f32x4.mul(f32x4.sub(kept.box, v128.bitselect(topSides, bottomSides, isTop)), sharpness);
    const share = Vector.exp(depth);
    // Along an axis on which the net counts as a whole, both dies' sums take every pin.
    const ofBottom = v128.andnot(share, v128.and(isTop, inParts));
    const ofTop = v128.andnot(share, v128.andnot(inParts, isTop));
    bottomTotal = f32x4.add(bottomTotal, ofBottom);
    bottomMoment = Vector.multiplyAdd(ofBottom, depth, bottomMoment);
    topTotal = f32x4.add(topTotal, ofTop);
    topMoment = Vector.multiplyAdd(ofTop, depth, topMoment);
    const drop = f32x4.mul(f32x4.sub(heightsOf(position), heights), sharpness);
    const heightShare = Vector.exp(drop);
    heightTotal = f32x4.add(heightTotal, heightShare);
    heightMoment = Vector.multiplyAdd(heightShare, drop, heightMoment);
    kept.share = share;
    kept.heightShare = heightShare;
  }

  const length = lengthOf(bottom, top, bistratal);
  for (let pin = first; pin < last; pin++) {
    const kept = keptOf(scratch, pin - first);
    const position = positions[pinBody[pin]];
    const isTop = topMask(position);
    const depth = f32x4.mul(f32x4.sub(kept.box, v128.bitselect(topSides, bottomSides, isTop)), sharpness);
    const total = v128.bitselect(topTotal, bottomTotal, isTop);
    const planar = slopes(kept.share, depth, total, v128.bitselect(topMoment, bottomMoment, isTop));
    const drop = f32x4.mul(f32x4.sub(heightsOf(position), heights), sharpness);
    const cut = Vector.scale(slopes(kept.heightShare, drop, heightTotal, heightMoment), settings.cutWeight);

    const own = v128.bitselect(top, bottom, isTop);
    const staying = v128.bitselect(v128.bitselect(secondTop, secondBottom, isTop), own, f32x4.ge(kept.box, own));
    const joined = f32x4.pmax(v128.bitselect(bottom, top, isTop), boxOn(position, pin, v128.not(isTop)));
    const growth = Vector.scale(f32x4.sub(lengthOf(staying, joined, bistratal), length), settings.flipWeight);
    const upward = f32x4.add(cut, v128.bitselect(f32x4.neg(growth), growth, isTop));
    const gradient = Vector.joinLowHalves(planar, v128.shuffle<f32>(upward, ones, 0, 4, 0, 4));
    pinGradients[pin] = Vector.scale(gradient, netWeights[net]);
  }
  const isCut = f32x4.extract_lane(heights, 0) > 0 && f32x4.extract_lane(heights, 2) >= 0;
  return Vector.of(f32x4.extract_lane(lengthOf(bottom, top, i32x4.splat(-1)), 0), f32(isCut));
}

/** Of the weighted-average span, in the two low lanes. */
// @inline
function slopes(share: v128, depth: v128, total: v128, moment: v128): v128 {
  const inverse = f32x4.div(ones, total);
  const sides = f32x4.mul(f32x4.mul(share, inverse), f32x4.sub(f32x4.add(ones, depth), f32x4.mul(moment, inverse)));
  return f32x4.sub(sides, Vector.swapHalves(sides));
}

/** In every lane. */
// @inline
function lengthOf(one: v128, other: v128, bistratal: v128): v128 {
  const sides = f32x4.pmax(span(f32x4.pmax(one, other)), v128.and(bistratal, f32x4.add(span(one), span(other))));
  return f32x4.add(sides, v128.shuffle<f32>(sides, sides, 1, 0, 3, 2));
}

// @inline
function span(box: v128): v128 {
  return Vector.positivePart(f32x4.add(box, Vector.swapHalves(box)));
}

// @inline
function topMask(position: v128): v128 {
  return f32x4.gt(v128.shuffle<f32>(position, position, 2, 2, 2, 2), f32x4.splat(0));
}

// @inline
function boxOn(position: v128, pin: i32, isTop: v128): v128 {
  const offsets = v128.bitselect(pinBoxes[2 * pin + 1], pinBoxes[2 * pin], isTop);
  return Vector.multiplyAdd(Vector.joinLowHalves(position, position), signs, offsets);
}

/** (z, z, -z, -z). */
// @inline
function heightsOf(position: v128): v128 {
  return f32x4.mul(v128.shuffle<f32>(position, position, 2, 2, 2, 2), signs);
}

// @inline
function keptOf(scratch: usize, index: i32): Kept {
  return changetype<Kept>(scratch + index * KEPT_BYTES);
}
