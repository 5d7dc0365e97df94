/** Where each pin lies, and the wire that joins it to the rest of its net. */

import Flatbush from "flatbush";
import { createBox, type Box } from "../design/geometry";
import { NONE } from "../design/table";
import { Flip, type CellPlaces } from "../place/legal/row-problem";
import type { PlacementProblem } from "../place/problem";

/** A pin joins the tree of this many of the nearest other pins of its net. */
const NEAR_PINS = 5;
const [MOST_SCANNED_PINS, INDEXED_CANDIDATES] = [2000, 4 * NEAR_PINS];

export class Wires {
  private readonly indexOfNet = new Map<number, Flatbush>();
  readonly pinsOfCell: number[][];
  readonly netOfPin: Int32Array;
  private readonly pinX: Float64Array;
  private readonly pinY: Float64Array;
  /** By pin, as far as they are known: the bounding boxes of the branches that it may join. */
  private readonly branches: (Box[] | undefined)[];
  private readonly span = createBox();

  constructor(
    private readonly problem: PlacementProblem,
    places: CellPlaces,
  ) {
    const { cells, nets, pins } = problem;
    this.pinsOfCell = Array.from({ length: cells.count }, () => []);
    this.netOfPin = new Int32Array(pins.count);
    for (let net = 0; net < nets.count; net++) this.netOfPin.fill(net, nets.firstPin[net], nets.firstPin[net + 1]);
    pins.cell.forEach((cell, pin) => cell !== NONE && this.pinsOfCell[cell].push(pin));
    [this.pinX, this.pinY] = [pins.x.slice(), pins.y.slice()];
    this.branches = new Array(pins.count).fill(undefined);
    for (let cell = 0; cell < cells.count; cell++)
      this.setPins(cell, places.x[cell], places.y[cell], places.flips[cell]);
  }

  moveCell(cell: number, x: number, y: number, flips: number): void {
    const { firstPin } = this.problem.nets;
    this.setPins(cell, x, y, flips);
    for (const pin of this.pinsOfCell[cell]) {
      const own = this.branches[pin];
      this.branches.fill(undefined, firstPin[this.netOfPin[pin]], firstPin[this.netOfPin[pin] + 1]);
      this.branches[pin] = own;
    }
  }

  /** The bounding box of the pin's wire, were its cell at this corner. The box is reused. */
  spanAt(pin: number, cellX: number, cellY: number, flips: number): Box {
    const { span } = this;
    const x = this.xOf(pin, cellX, flips);
    const y = this.yOf(pin, cellY, flips);
    let nearX = x;
    let nearY = y;
    let least = Infinity;
    for (const branch of (this.branches[pin] ??= this.findBranches(pin))) {
      const joinX = Math.min(Math.max(x, branch.x0), branch.x1);
      const joinY = Math.min(Math.max(y, branch.y0), branch.y1);
      const distance = Math.abs(joinX - x) + Math.abs(joinY - y);
      if (distance >= least) continue;
      nearX = joinX;
      nearY = joinY;
      least = distance;
    }
    span.x0 = Math.min(x, nearX);
    span.x1 = Math.max(x, nearX);
    span.y0 = Math.min(y, nearY);
    span.y1 = Math.max(y, nearY);
    return span;
  }

  halfPerimeter(net: number): number {
    const { firstPin } = this.problem.nets;
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let pin = firstPin[net]; pin < firstPin[net + 1]; pin++) {
      x0 = Math.min(x0, this.pinX[pin]);
      x1 = Math.max(x1, this.pinX[pin]);
      y0 = Math.min(y0, this.pinY[pin]);
      y1 = Math.max(y1, this.pinY[pin]);
    }
    return x1 - x0 + y1 - y0;
  }

  private setPins(cell: number, x: number, y: number, flips: number): void {
    for (const pin of this.pinsOfCell[cell]) {
      this.pinX[pin] = this.xOf(pin, x, flips);
      this.pinY[pin] = this.yOf(pin, y, flips);
    }
  }

  private xOf(pin: number, cellX: number, flips: number): number {
    const { cells, pins } = this.problem;
    return cellX + cells.width[pins.cell[pin]] / 2 + (flips & Flip.Mirrored ? -pins.x[pin] : pins.x[pin]);
  }

  private yOf(pin: number, cellY: number, flips: number): number {
    const { cells, pins } = this.problem;
    return cellY + cells.height[pins.cell[pin]] / 2 + (flips & Flip.UpsideDown ? -pins.y[pin] : pins.y[pin]);
  }

  /** Prim's spanning tree. A lone pin is a branch of no length. */
  private findBranches(pin: number): Box[] {
    const { pinX, pinY } = this;
    const loose = this.nearPins(pin);
    const joined = loose.splice(0, 1);
    const boxOf = (a: number, b: number): Box => ({
      x0: Math.min(pinX[a], pinX[b]),
      y0: Math.min(pinY[a], pinY[b]),
      x1: Math.max(pinX[a], pinX[b]),
      y1: Math.max(pinY[a], pinY[b]),
    });
    const branches = loose.length === 0 ? joined.map((only) => boxOf(only, only)) : [];
    while (loose.length > 0) {
      let [from, to] = [joined[0], loose[0]];
      for (const a of joined) {
        for (const b of loose) if (this.distance(a, b) < this.distance(from, to)) [from, to] = [a, b];
      }
      branches.push(boxOf(from, to));
      joined.push(...loose.splice(loose.indexOf(to), 1));
    }
    return branches;
  }

  /** Those of other cells, the nearest first. */
  private nearPins(pin: number): number[] {
    const { pins } = this.problem;
    const near: number[] = [];
    for (const other of this.pinsAbout(pin)) {
      if (pins.cell[other] === pins.cell[pin]) continue;
      const distance = this.distance(pin, other);
      let at = near.length;
      while (at > 0 && this.distance(pin, near[at - 1]) > distance) at--;
      if (at < NEAR_PINS) near.splice(at, 0, other);
      if (near.length > NEAR_PINS) near.pop();
    }
    return near;
  }

  /** All of its net's. Of a huge net, those that lay nearest when it was first asked for: cells move only a little. */
  private pinsAbout(pin: number): number[] {
    const net = this.netOfPin[pin];
    const [first, end] = [this.problem.nets.firstPin[net], this.problem.nets.firstPin[net + 1]];
    const all: number[] = [];
    if (end - first <= MOST_SCANNED_PINS) {
      for (let other = first; other < end; other++) all.push(other);
      return all;
    }
    let index = this.indexOfNet.get(net);
    if (!index) {
      this.indexOfNet.set(net, (index = new Flatbush(end - first)));
      for (let other = first; other < end; other++) index.add(this.pinX[other], this.pinY[other]);
      index.finish();
    }
    return index.neighbors(this.pinX[pin], this.pinY[pin], INDEXED_CANDIDATES).map((at) => first + at);
  }

  private distance(a: number, b: number): number {
    return Math.abs(this.pinX[a] - this.pinX[b]) + Math.abs(this.pinY[a] - this.pinY[b]);
  }
}
