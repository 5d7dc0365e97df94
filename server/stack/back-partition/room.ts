/** How many bridges each GCell has room for: its sites under neither a cell nor the back's power, over a bridge's area. */

import type { Design } from "../../design/design";
import { areaOf, type Box } from "../../design/geometry";
import type { Macro } from "../../design/library";
import type { TileGrid } from "../../design/routing";
import { TilePainter } from "../../design/tile-painter";
import { NONE } from "../../design/table";
import { visitObstacles } from "../../route/from-design/obstacles";

export class BridgeRoom {
  /** In bridges, and in parts of one. */
  readonly left: Float32Array;

  constructor(
    private readonly grid: TileGrid,
    gaps: Box[],
    bridgeArea: number,
    private readonly lendingGcells: number,
  ) {
    const painter = new TilePainter(grid);
    for (const gap of gaps) painter.paint(gap, 1);
    this.left = painter.finish().map((share, tile) => (share * areaOf(this.boxOf(tile))) / bridgeArea);
  }

  boxOf(tile: number): Box {
    const { xEdges, yEdges, columns } = this.grid;
    const [column, row] = [tile % columns, Math.floor(tile / columns)];
    return { x0: xEdges[column], y0: yEdges[row], x1: xEdges[column + 1], y1: yEdges[row + 1] };
  }

  has(tile: number): boolean {
    return this.lenderOf(tile) !== NONE;
  }

  /** Where there is none, the GCell goes into debt. Returns the GCell that paid. */
  take(tile: number): number {
    const lender = this.lenderOf(tile);
    const payer = lender === NONE ? tile : lender;
    this.left[payer]--;
    return payer;
  }

  giveBack(payer: number): void {
    this.left[payer]++;
  }

  /** The GCell itself, or the roomiest within reach. */
  private lenderOf(tile: number): number {
    const { left, lendingGcells: reach } = this;
    if (left[tile] >= WHOLE) return tile;
    const { columns, rows } = this.grid;
    const [column, row] = [tile % columns, Math.floor(tile / columns)];
    let best = NONE;
    for (let y = Math.max(0, row - reach); y <= Math.min(rows - 1, row + reach); y++) {
      for (let x = Math.max(0, column - reach); x <= Math.min(columns - 1, column + reach); x++) {
        if (left[y * columns + x] >= (left[best] ?? WHOLE)) best = y * columns + x;
      }
    }
    return best;
  }
}

/** One bridge, less rounding. */
const WHOLE = 0.999;

/** What covers a bridge's back pin or lies just over it. `back` is a view of that side, and `pinLayer` one of its layers. */
export function powerOverPins(back: Design, pinLayer: number, bridge: Macro): Box[] {
  const { layers } = back.library;
  const over = layers.findIndex(({ type }, layer) => layer > pinLayer && type === "routing");
  const layerMatters = layers.map((_, layer) => layer === pinLayer || layer === over);
  const boxes: Box[] = [];
  visitObstacles(back, { layerMatters, keptNets: new Uint8Array(0), macroHaloDbu: 0 }, (layer, { x0, y0, x1, y1 }) => {
    if (!layerMatters[layer]) return;
    // On the layer above, a via on the bridge's middle must keep its spacing.
    const { widthDbu, spacingDbu } = layers[layer];
    const [dx, dy] = [bridge.widthDbu, bridge.heightDbu].map((side) =>
      layer === pinLayer ? spacingDbu : Math.max(0, spacingDbu + ((widthDbu - side) >> 1)),
    );
    boxes.push({ x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy });
  });
  return boxes;
}
