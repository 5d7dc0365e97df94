/** Puts bridges on sites: in a gap if one is near, and otherwise over cells, which legalization then moves aside. */

import { InputError } from "../../design/finding";
import type { Box } from "../../design/geometry";
import { piecesOutside } from "../../place/from-design/free-space";
import { RowLines } from "../../place/legal/row-lines";
import type { RowPiece } from "../../place/legal/row-problem";

export interface Seat extends Box {
  upsideDown: boolean;
}

/** Stretches of rows, from which seats are cut. */
class FreeRows {
  private readonly lines: RowLines;
  private readonly stretches: [number, number][][];

  constructor(
    pieces: RowPiece[],
    private readonly width: number,
  ) {
    this.lines = new RowLines(pieces.filter(({ x0, x1 }) => x1 - x0 >= width));
    this.stretches = this.lines.pieces.map(({ x0, x1 }) => [[x0, x1]]);
  }

  /** The nearest seat to a lower left corner. */
  take(x: number, y: number, reach: number): Seat | undefined {
    const { lines, stretches, width } = this;
    let best: { piece: number; stretch: number; x0: number } | undefined;
    lines.search(x, y, width, (piece, distanceY) => {
      const { x0: origin, siteStep } = lines.pieces[piece];
      stretches[piece].forEach(([from, to], stretch) => {
        const [first, last] = [Math.ceil((from - origin) / siteStep), Math.floor((to - width - origin) / siteStep)];
        const x0 = origin + siteStep * Math.min(last, Math.max(first, Math.round((x - origin) / siteStep)));
        if (first > last || distanceY + Math.abs(x0 - x) >= reach) return;
        [best, reach] = [{ piece, stretch, x0 }, distanceY + Math.abs(x0 - x)];
      });
      return reach;
    });
    if (!best) return undefined;
    const { piece, stretch, x0 } = best;
    const [from, to] = stretches[piece][stretch];
    stretches[piece].splice(stretch, 1, [from, x0], [x0 + width, to]);
    const { y0, y1, upsideDown } = lines.pieces[piece];
    return { x0, y0, x1: x0 + width, y1, upsideDown };
  }
}

/** `gaps` are the parts of `allowed` that no cell covers. */
export function seatBridges(
  centres: { x: number; y: number }[],
  { allowed, gaps }: { allowed: RowPiece[]; gaps: RowPiece[] },
  size: { widthDbu: number; heightDbu: number },
  reachDbu: number,
): Seat[] {
  const corners = centres.map(({ x, y }) => [x - size.widthDbu / 2, y - size.heightDbu / 2]);
  const inGaps = new FreeRows(gaps, size.widthDbu);
  const seats = corners.map(([x, y]) => inGaps.take(x, y, reachDbu));
  const rest = new FreeRows(
    piecesOutside(
      allowed,
      seats.flatMap((seat) => seat ?? []),
    ),
    size.widthDbu,
  );
  return corners.map(([x, y], at) => {
    const seat = seats[at] ?? rest.take(x, y, Infinity);
    if (!seat)
      throw new InputError(
        `There is no room for ${centres.length} bridges in the rows that are clear of the back's power grid.`,
      );
    return seat;
  });
}
