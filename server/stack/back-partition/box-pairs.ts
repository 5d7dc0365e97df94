/** The ways to cover a net's pins with one box, or with a box of its first pins and a box of its last ones. */

import { type Box, boxContains } from "../../design/geometry";
import { hullOfPoints } from "../side-loads";

/** All pairs take cubic time, so the boxes of a larger net share one pin at most. */
const MOST_PINS_FOR_ALL_PAIRS = 24;

export interface BoxPair<Pin> {
  boxes: Box[];
  /** Those that belong to each box. */
  sets: Pin[][];
  /** They lie in both boxes, and shape neither. */
  free: Pin[];
}

/** The single box comes first. Two boxes either follow one another in the order, or share some of its pins. */
export function boxPairs<Pin extends { x: number; y: number }>(pins: Pin[]): BoxPair<Pin>[] {
  const pairs: BoxPair<Pin>[] = [{ boxes: [hullOfPoints(pins)], sets: [pins], free: [] }];
  for (const order of [
    pins.toSorted((a, b) => a.x - b.x || a.y - b.y),
    pins.toSorted((a, b) => b.y - a.y || a.x - b.x),
  ]) {
    const firsts = order.map((_, last) => hullOfPoints(order.slice(0, last + 1)));
    const lasts = order.map((_, first) => hullOfPoints(order.slice(first)));
    for (let last = 0; last < order.length - 1; last++) {
      const least = pins.length > MOST_PINS_FOR_ALL_PAIRS ? Math.max(1, last) : 1;
      for (let first = least; first <= last + 1; first++) pairs.push(pairOf(order, [firsts[last], lasts[first]]));
    }
  }
  return pairs.filter(({ sets }) => sets.every(({ length }) => length > 0));
}

/** A pin on the edge of both boxes goes to the first. */
function pairOf<Pin extends { x: number; y: number }>(pins: Pin[], boxes: Box[]): BoxPair<Pin> {
  const pair: BoxPair<Pin> = { boxes, sets: [[], []], free: [] };
  for (const pin of pins) {
    const { x, y } = pin;
    const isIn = boxes.map((box) => boxContains(box, { x0: x, y0: y, x1: x, y1: y }));
    const owner = isIn.includes(false)
      ? isIn.indexOf(true)
      : boxes.findIndex(({ x0, y0, x1, y1 }) => x === x0 || x === x1 || y === y0 || y === y1);
    (pair.sets[owner] ?? pair.free).push(pin);
  }
  return pair;
}
