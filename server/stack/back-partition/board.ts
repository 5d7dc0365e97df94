/** The state of a partition: which side each pin is on, the room that is left for bridges, and each side's congestion. */

import type { Box } from "../../design/geometry";
import { groupBy } from "../../design/group-by";
import { tileAt } from "../../design/tile-painter";
import { BoxMeans } from "../../place/routability/box-means";
import { hullOfPoints, type SideLoads } from "../side-loads";
import type { BridgeRoom } from "./room";

export const [FRONT, BACK] = [0, 1];

export interface NetPin {
  terminal: number;
  x: number;
  y: number;
  tile: number;
  /** The side of its metal. On the other it needs a bridge. */
  home: number;
}

export interface PlannedNet {
  net: number;
  pins: NetPin[];
  isCritical: boolean;
}

export interface Bridge {
  x: number;
  y: number;
  /** The pins that reach the other side through it, by a short net of their own. */
  pins: NetPin[];
  /** It joins the net's two parts. Its pins then belong to the part on their own side. */
  joinsParts: boolean;
  /** The GCell whose room it took. */
  payer: number;
}

export interface NetSplit {
  /** The front's, then the back's. */
  parts: NetPin[][];
  bridges: Bridge[];
}

/** The maps are summed anew after this many changes, or after one for every so many GCells if that is more. */
const [LEAST_CHANGES, TILES_PER_CHANGE] = [1, 500];
/** Keeps the congestion of a GCell without tracks finite. */
const LEAST_TRACKS = 0.5;

export class Board {
  readonly splits = new Map<PlannedNet, NetSplit>();
  private means: BoxMeans[] = [];
  private changes = Infinity;

  /** Every net starts in front. */
  constructor(
    readonly loads: SideLoads,
    readonly room: BridgeRoom,
    nets: PlannedNet[],
  ) {
    for (const { pins } of nets) this.paint([pins, []], 1);
  }

  /** Eq. 5: the mean over a box of wires and pins, over the tracks of each GCell's four edges. */
  congestion(side: number, box: Box): number {
    const { grid, demand, capacity } = this.loads;
    if (this.changes >= Math.max(LEAST_CHANGES, demand[FRONT].length / TILES_PER_CHANGE)) {
      const shares = demand.map((own, at) =>
        own.map((load, tile) => load / Math.max(LEAST_TRACKS, 2 * capacity[at][tile])),
      );
      [this.means, this.changes] = [shares.map((values) => new BoxMeans(grid, values)), 0];
    }
    const { x0, y0, x1, y1 } = this.loads.tilesOf(box);
    return this.means[side].over({
      x0: grid.xEdges[x0],
      y0: grid.yEdges[y0],
      x1: grid.xEdges[x1 + 1],
      y1: grid.yEdges[y1 + 1],
    });
  }

  /** Gives the net its bridges: one for the pins of a part that share a GCell, and one between the parts. */
  commit(net: PlannedNet, parts: NetPin[][]): void {
    const bridges = parts.flatMap((part, side) =>
      Array.from(strangersByTile(part, side), ([tile, pins]): Bridge => ({
        ...pins[0],
        pins,
        joinsParts: false,
        payer: this.room.take(tile),
      })),
    );
    if (parts.every(({ length }) => length > 0)) this.join(bridges, meetingBox(parts.map(hullOfPoints)));
    if (bridges.length === 0 && parts[BACK].length === 0) return;
    this.splits.set(net, { parts, bridges });
    this.paint([net.pins, []], -1);
    this.paint(parts, 1);
    this.changes++;
  }

  undo(net: PlannedNet): void {
    const split = this.splits.get(net);
    if (!split) return;
    for (const { payer } of split.bridges) this.room.giveBack(payer);
    this.splits.delete(net);
    this.paint(split.parts, -1);
    this.paint([net.pins, []], 1);
    this.changes++;
  }

  /** A bridge that is near the place where the parts meet serves. Otherwise one is added there, where there is room. */
  private join(bridges: Bridge[], meeting: Box): void {
    const { loads, room } = this;
    const distance = ({ x, y }: Bridge): number =>
      Math.max(0, meeting.x0 - x, x - meeting.x1) + Math.max(0, meeting.y0 - y, y - meeting.y1);
    const nearest = bridges.toSorted((a, b) => distance(a) - distance(b)).at(0);
    const [x, y] = [(meeting.x0 + meeting.x1) / 2, (meeting.y0 + meeting.y1) / 2];
    const points = [
      { x, y },
      ...[meeting.x0, meeting.x1].flatMap((x) => [meeting.y0, meeting.y1].map((y) => ({ x, y }))),
    ];
    const roomy = points.find((point) => room.has(tileAt(loads.grid, point.x, point.y)));
    if (nearest && (!roomy || distance(nearest) <= loads.gcellDbu)) return void (nearest.joinsParts = true);
    const point = roomy ?? points[0];
    bridges.push({ ...point, pins: [], joinsParts: true, payer: room.take(tileAt(loads.grid, point.x, point.y)) });
  }

  private paint(parts: NetPin[][], sign: number): void {
    parts.forEach((part, side) => {
      if (part.length > 0) this.loads.add(this.loads.demand[side], hullOfPoints(part), sign);
      for (const { tile } of part) this.loads.demand[side][tile] += sign;
    });
  }
}

/** The pins that need a bridge to be on this side. */
export function strangersByTile(pins: NetPin[], side: number): Map<number, NetPin[]> {
  return groupBy(
    pins.filter(({ home }) => home !== side),
    ({ tile }) => tile,
  );
}

/** It has its x0 beyond its x1, or its y0 beyond its y1, if they do not touch. */
export function overlapOf([one, other]: Box[]): Box {
  return {
    x0: Math.max(one.x0, other.x0),
    y0: Math.max(one.y0, other.y0),
    x1: Math.min(one.x1, other.x1),
    y1: Math.min(one.y1, other.y1),
  };
}

/** Where two boxes overlap, or first touch as both grow. */
export function meetingBox(boxes: Box[]): Box {
  const { x0, y0, x1, y1 } = overlapOf(boxes);
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  return { x0: Math.min(x0, x), y0: Math.min(y0, y), x1: Math.max(x1, x), y1: Math.max(y1, y) };
}
