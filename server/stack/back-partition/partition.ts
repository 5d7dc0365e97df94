/** Chooses the side of every pin. See docs/methods/back-partition.md. */

import type { Box } from "../../design/geometry";
import { halfPerimeter, hullOfPoints } from "../side-loads";
import { BACK, type Board, FRONT, type NetPin, overlapOf, type PlannedNet, strangersByTile } from "./board";
import { type BoxPair, boxPairs } from "./box-pairs";
import type { PartitionOptions } from "./options";

/** The paper's ω, in GCells. */
const FORBIDDEN = 1e6;

export class Partitioner {
  constructor(
    private readonly board: Board,
    private readonly options: PartitionOptions,
    /** If not, critical nets only choose first. */
    private readonly backIsWider: boolean,
  ) {}

  /** Returns how many nets the first phase settled. */
  run(nets: PlannedNet[]): number {
    const { board, options } = this;
    const lengths = new Map(nets.map((net) => [net, halfPerimeter(hullOfPoints(net.pins))]));
    const ordered = nets.toSorted(
      (a, b) => Number(b.isCritical) - Number(a.isCritical) || (lengths.get(b) as number) - (lengths.get(a) as number),
    );
    const maySplit = ({ pins }: PlannedNet): boolean => pins.length <= options.mostPins;
    const critical = ordered.filter((net) => this.wantsBack(net) && maySplit(net));
    if (options.partitioner === "per-pin") for (const net of critical) this.splitByPin(net);
    if (options.partitioner === "boxes") this.splitPrimaries(critical);
    const settled = board.splits.size;
    for (const net of ordered) {
      if (board.splits.has(net)) continue;
      const isLong = this.perimeter(hullOfPoints(net.pins)) >= options.leastBackGcells;
      const chooses = options.partitioner === "boxes" && isLong && maySplit(net);
      board.commit(net, chooses ? this.bestParts(net) : [net.pins, []]);
    }
    return settled;
  }

  /** Eq. 6 for given parts. Those that do not touch must grow until they do. */
  costOf(net: PlannedNet, parts: NetPin[][]): number {
    const boxes = parts.map(hullOfPoints);
    const costs = parts.map((part, side) =>
      part.length === 0 ? 0 : this.perimeter(boxes[side]) + this.sideCost(net, boxes[side], part, side),
    );
    const { x0, y0, x1, y1 } = overlapOf(boxes);
    const gapDbu = parts.every(({ length }) => length > 0) ? Math.max(0, x0 - x1) + Math.max(0, y0 - y1) : 0;
    return costs[FRONT] + costs[BACK] + (2 * gapDbu) / this.board.loads.gcellDbu;
  }

  /** The cheapest of the box pairs, with each box on its cheaper side. Each is priced with its free pins given out. */
  bestParts(net: PlannedNet): NetPin[][] {
    let best = { cost: Infinity, parts: [net.pins, []] };
    for (const pair of boxPairs(net.pins)) {
      const sides = pair.boxes.map((box, at) => {
        const [front, back] = [FRONT, BACK].map((side) => this.sideCost(net, box, pair.sets[at], side));
        return back < front ? BACK : FRONT;
      });
      // Two boxes on one side are the single box, which has its own price.
      if (sides[0] === sides[1]) continue;
      const parts = this.partsOf(net, pair, sides);
      const cost = this.costOf(net, parts);
      if (cost < best.cost) best = { cost, parts };
    }
    return best.parts;
  }

  /** A free pin of a critical net goes back if there is room. Any other stays on the side of its metal. */
  private partsOf(net: PlannedNet, { sets, free }: BoxPair<NetPin>, sides: number[]): NetPin[][] {
    const parts = [FRONT, BACK].map((side) => [...(sets[sides.indexOf(side)] ?? [])]);
    for (const pin of free) parts[this.wantsBack(net) && this.board.room.has(pin.tile) ? BACK : pin.home].push(pin);
    return parts;
  }

  private sideCost(net: PlannedNet, box: Box, pins: NetPin[], side: number): number {
    const { board, options } = this;
    let cost = options.congestionCost * board.congestion(side, box);
    for (const [tile, own] of strangersByTile(pins, side)) {
      cost += options.bridgeCost + (board.room.has(tile) ? 0 : options.lackCost * own.length);
    }
    if (side === FRONT) return cost + (this.wantsBack(net) ? options.frontPinCost * pins.length : 0);
    return cost + (this.suitsBack(box) ? 0 : FORBIDDEN);
  }

  private wantsBack({ isCritical }: PlannedNet): boolean {
    return isCritical && this.backIsWider;
  }

  private suitsBack(box: Box): boolean {
    const { leastBackGcells, mostBackCongestion } = this.options;
    return this.perimeter(box) >= leastBackGcells && this.board.congestion(BACK, box) <= mostBackCongestion;
  }

  /** Algorithm 1. Room is checked again as each net is committed, since a batch could overdraw it. */
  private splitPrimaries(critical: PlannedNet[]): void {
    const { board, options } = this;
    const overlapOfNet = (net: PlannedNet): number => {
      const parts = this.partsByRoom(net);
      if (parts[BACK].length === 0) return Infinity;
      const overlap = overlapOf(parts.map(hullOfPoints));
      const perimeter = overlap.y0 > overlap.y1 ? 0 : 2 * halfPerimeter(overlap);
      return perimeter < options.overlapShare * halfPerimeter(hullOfPoints(net.pins)) ? perimeter : Infinity;
    };
    for (let remaining = critical; ; remaining = remaining.filter((net) => !board.splits.has(net))) {
      const primaries = remaining
        .map((net) => ({ net, overlap: overlapOfNet(net) }))
        .filter(({ overlap }) => overlap < Infinity);
      if (primaries.length === 0) break;
      for (const { net } of primaries.sort((a, b) => a.overlap - b.overlap).slice(0, options.batchNets)) {
        if (overlapOfNet(net) < Infinity) board.commit(net, this.partsByRoom(net));
      }
    }
    // The last to come is the first to go, so that one crowded place does not undo all its nets.
    for (const [net, { parts }] of [...board.splits].reverse())
      if (!this.suitsBack(hullOfPoints(parts[BACK]))) board.undo(net);
  }

  private splitByPin(net: PlannedNet): void {
    const parts = this.partsByRoom(net);
    if (parts[BACK].length > 0 && this.suitsBack(hullOfPoints(parts[BACK]))) this.board.commit(net, parts);
  }

  private partsByRoom({ pins }: PlannedNet): NetPin[][] {
    const goesBack = ({ home, tile }: NetPin): boolean => home === BACK || this.board.room.has(tile);
    return [pins.filter((pin) => !goesBack(pin)), pins.filter(goesBack)];
  }

  private perimeter(box: Box): number {
    return (2 * halfPerimeter(box)) / this.board.loads.gcellDbu;
  }
}
