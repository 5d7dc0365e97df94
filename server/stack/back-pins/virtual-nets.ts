/** Virtual net planning: each net gets a side as a whole, the most crowded GCells' nets first. */

import type { Design } from "../../design/design";
import { Side } from "../../design/sides";
import { hullOfPoints, type SideLoads } from "../side-loads";
import type { SidedNet } from "./problem";

/** Eq. 4: whether the back's narrowest wire is wider than the front's mean. Both designs are views of a side. */
export function backIsFaster({ supplies }: SideLoads, designs: Design[]): boolean {
  const [front, back] = supplies.map(({ layers }, side) =>
    layers.filter(({ carriesWires }) => carriesWires).map(({ layer }) => designs[side].library.layers[layer].widthDbu),
  );
  return Math.min(...back) > front.reduce((sum, width) => sum + width) / front.length;
}

/** Algorithm 1. A net is decided in the most crowded GCell of its box. `backShare` is the paper's η, or 0 without a timing benefit. */
export function planSides(nets: SidedNet[], loads: SideLoads, backShare: number): void {
  const { grid, demand, capacity } = loads;
  const total = new Float32Array(grid.columns * grid.rows);
  const boxes = nets.map(({ driver, sinks }) => hullOfPoints([driver, ...sinks]));
  for (const box of boxes) loads.add(total, box);
  const entries = nets.map((net, at) => {
    const { x0, y0, x1, y1 } = loads.tilesOf(boxes[at]);
    let tile = y0 * grid.columns + x0;
    for (let row = y0; row <= y1; row++) {
      for (let own = row * grid.columns + x0; own <= row * grid.columns + x1; own++)
        if (total[own] > total[tile]) tile = own;
    }
    return { net, tile, box: boxes[at] };
  });
  const isFree = ({ net }: (typeof entries)[number]): number => Number(net.heldSide === undefined);
  entries.sort(
    (a, b) =>
      isFree(a) - isFree(b) || total[b.tile] - total[a.tile] || a.tile - b.tile || b.net.lengthDbu - a.net.lengthDbu,
  );
  for (const { net, tile, box } of entries) {
    const [frontExcess, backExcess] = demand.map((own, side) => own[tile] - capacity[side][tile]);
    const goesBack = backShare > 0 ? demand[1][tile] < backShare * capacity[1][tile] : backExcess < frontExcess;
    net.plannedSide = net.heldSide ?? (goesBack ? Side.Back : Side.Front);
    loads.add(demand[net.plannedSide === Side.Back ? 1 : 0], box);
  }
}
