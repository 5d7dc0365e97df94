/** What each side of the wafer offers to wires in each GCell, and an estimate of what nets ask of it (RUDY). */

import type { Design } from "../design/design";
import { type Box, emptyHull, growToInclude } from "../design/geometry";
import type { TileGrid } from "../design/routing";
import { tileCoordinate } from "../design/tile-painter";
import { poolByAxis } from "../place/routability/tile-loads";
import { buildRoutingGrid } from "../route/from-design/routing-grid";
import { buildSupply } from "../route/from-design/supply";
import type { ProblemOptions } from "../route/options";
import type { Supply } from "../route/problem";
import { optionsOfSides } from "../route/side-options";

export class SideLoads {
  readonly grid: TileGrid;
  readonly gcellDbu: number;
  /** The front's comes first in each of these. */
  readonly supplies: Supply[];
  /** The length of the free tracks in each GCell, and of the wire that is expected there, in GCells. */
  readonly capacity: Float32Array[];
  readonly demand: Float32Array[];

  /** Both designs are views of a side. Without `seesBackPower`, nothing blocks the back's tracks. */
  constructor(front: Design, back: Design, options: ProblemOptions, seesBackPower = true) {
    this.supplies = optionsOfSides(options, front, back).map((own, side) => {
      const design = side === 0 ? front : back;
      const grid = buildRoutingGrid(design, own, () => undefined);
      const supply = buildSupply(design, grid, new Uint8Array(design.nets.count), own);
      return side === 0 || seesBackPower ? supply : { ...supply, capacity: supply.tracks };
    });
    this.grid = this.supplies[0].grid;
    const { xEdges, yEdges, columns, rows } = this.grid;
    this.gcellDbu = Math.sqrt(((xEdges[columns] - xEdges[0]) / columns) * ((yEdges[rows] - yEdges[0]) / rows));
    this.capacity = this.supplies.map((supply) => {
      const [horizontal, vertical] = poolByAxis(supply, [supply.capacity]);
      return horizontal.map((tracks, tile) => tracks + vertical[tile]);
    });
    this.demand = this.supplies.map(() => new Float32Array(columns * rows));
  }

  /** Spreads a net's half perimeter evenly over the GCells that its box touches, which also serves a flat box. */
  add(values: Float32Array, box: Box, factor = 1): void {
    const { x0, y0, x1, y1 } = this.tilesOf(box);
    const share = (factor * halfPerimeter(box)) / this.gcellDbu / ((x1 - x0 + 1) * (y1 - y0 + 1));
    for (let row = y0; row <= y1; row++) {
      for (let column = x0; column <= x1; column++) values[row * this.grid.columns + column] += share;
    }
  }

  /** The first and the last column and row. */
  tilesOf({ x0, y0, x1, y1 }: Box): Box {
    const { xEdges, yEdges } = this.grid;
    const at = (edges: Int32Array, value: number): number =>
      Math.min(edges.length - 2, Math.floor(tileCoordinate(edges, value)));
    return { x0: at(xEdges, x0), y0: at(yEdges, y0), x1: at(xEdges, x1), y1: at(yEdges, y1) };
  }
}

/** Zero for a box without points. */
export function halfPerimeter({ x0, y0, x1, y1 }: Box): number {
  return x0 > x1 ? 0 : x1 - x0 + y1 - y0;
}

export function hullOfPoints(points: { x: number; y: number }[]): Box {
  const hull = emptyHull();
  for (const { x, y } of points) growToInclude(hull, { x0: x, y0: y, x1: x, y1: y });
  return hull;
}
