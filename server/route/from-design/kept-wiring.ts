/** Signal wiring that the DEF already has: which of it stays, and what it leaves to route. */

import type { Design } from "../../design/design";
import { WiringStatus } from "../../design/layout";
import { NONE } from "../../design/table";
import { counted } from "../../design/wording";
import { DisjointSets } from "../disjoint-sets";
import type { ProblemOptions } from "../options";
import { visitWiring } from "../../design/placed-shapes";
import type { FixedGuide } from "./pin-access";
import type { Note, RoutingGrid } from "./routing-grid";

export interface KeptWiring {
  /** The GCells that the wiring passes, as nodes in the layout of `Congestion`, joined where it joins them. */
  pieces: DisjointSets;
  guides: FixedGuide[];
}

/** Flags the nets whose wiring stays. FIXED and COVER wiring always does. */
export function chooseKeptNets(
  { nets, pinCounts }: Design,
  { wiring }: Pick<ProblemOptions, "wiring">,
  note: Note,
): Uint8Array {
  let [routedCount, connectingCount] = [0, 0];
  for (let net = 0; net < nets.count; net++) {
    if ((pinCounts ?? nets.terminalCount)[net] < 2) continue;
    connectingCount++;
    if (nets.wiringStatus[net] === WiringStatus.Routed) routedCount++;
  }
  const ignores = wiring === "ignore" || (wiring === "auto" && 2 * routedCount > connectingCount);
  const least = ignores ? WiringStatus.Fixed : WiringStatus.Routed;
  const kept = nets.wiringStatus.map((status) => (status >= least ? 1 : 0));
  const keptCount = kept.reduce((sum, flag) => sum + flag, 0);
  if (ignores && routedCount > 0) {
    note(
      `The DEF is already routed. It is analysed as a placement: the wiring of ${counted(routedCount, "net")} is set aside.`,
    );
  }
  if (keptCount > 0) note(`The wiring of ${counted(keptCount, "pre-routed net")} stays, and counts as blockage.`);
  return kept;
}

export function traceKeptWiring(design: Design, grid: RoutingGrid, keptNets: Uint8Array): Map<number, KeptWiring> {
  const { columns, rows, xEdges, yEdges } = grid.tiles;
  const { columnOf, rowOf, levelOfLayer } = grid;
  const traced = new Map<number, KeptWiring>();
  if (!keptNets.includes(1)) return traced;
  const nodeAt = (level: number, column: number, row: number): number => (level * rows + row) * columns + column;
  visitWiring(design, design, keptNets, (layer, box, _, net) => {
    const level = levelOfLayer[layer];
    if (level === NONE) return;
    const wiring = traced.get(net) ?? { pieces: new DisjointSets(), guides: [] };
    traced.set(net, wiring);
    const [column0, row0] = [columnOf.at(box.x0), rowOf.at(box.y0)];
    const [column1, row1] = [Math.max(column0, columnOf.at(box.x1 - 1)), Math.max(row0, rowOf.at(box.y1 - 1))];
    const first = nodeAt(level, column0, row0);
    if (column0 === column1 && row0 === row1 && wiring.pieces.has(first)) return;
    wiring.guides.push({ level, x0: xEdges[column0], y0: yEdges[row0], x1: xEdges[column1 + 1], y1: yEdges[row1 + 1] });
    for (let row = row0; row <= row1; row++) {
      for (let column = column0; column <= column1; column++) wiring.pieces.join(first, nodeAt(level, column, row));
    }
  });
  // Metal of one net in one GCell on neighbouring levels is joined, by its own via or by the detailed router's.
  for (const { pieces } of traced.values()) {
    for (const node of pieces.members())
      if (pieces.has(node + columns * rows)) pieces.join(node, node + columns * rows);
  }
  return traced;
}

/** The pins that are left to connect: each piece of wiring with the pins that it reaches is one. */
export function pinsLeft({ pieces }: KeptWiring, nodesOfPins: number[][]): number[][] {
  const loose: number[][] = [];
  const wired: number[] = [];
  for (const nodes of nodesOfPins) {
    const touched = nodes.filter((node) => pieces.has(node));
    for (const node of touched) pieces.join(touched[0], node);
    if (touched.length > 0) wired.push(touched[0]);
    else loose.push(nodes);
  }
  const nodesOfPiece = new Map(wired.map((node) => [pieces.find(node), [] as number[]]));
  for (const node of pieces.members()) nodesOfPiece.get(pieces.find(node))?.push(node);
  return [...nodesOfPiece.values(), ...loose];
}
