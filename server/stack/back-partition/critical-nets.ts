/** The nets that may be split, the critical ones among them, and how those are routed and scored. */

import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { EVERY_COMPONENT, WiringStatus } from "../../design/layout";
import { isSupply, Use } from "../../design/library";
import { plainSpelling } from "../../design/lookup";
import { nameOf } from "../../design/names";
import { terminalCentres } from "../../design/pin-centres";
import type { GridLayer, Routing, TileGrid } from "../../design/routing";
import { fits, namePattern } from "../../design/sdc/netlist";
import { Side, terminalSides } from "../../design/sides";
import { tileAt } from "../../design/tile-painter";
import { gcellCentres } from "../../route/problem";
import { halfPerimeter, hullOfPoints, type SideLoads } from "../side-loads";
import { BACK, FRONT, type PlannedNet } from "./board";
import type { PartitionOptions } from "./options";

/** Critical nets get the top layers whose tracks are at least this many times as long as their half perimeters. */
const TRACKS_PER_WIRE = 3;

/** Not those with a pin that has no place, with fixed wiring, or with a part in SPECIALNETS. */
export function plannedNets(design: Design, grid: TileGrid, options: PartitionOptions): PlannedNet[] {
  const { nets, terminals, special, names } = design;
  const { x, y } = terminalCentres(design);
  const sides = terminalSides(design);
  const specialNames = new Set(special.nets.name);
  const planned = Array.from(nets.name.keys()).flatMap((net): PlannedNet[] => {
    const own = Array.from({ length: nets.terminalCount[net] }, (_, at) => nets.firstTerminal[net] + at);
    const isHeld =
      nets.wiringStatus[net] > WiringStatus.Routed || specialNames.has(nets.name[net]) || isSupply(nets.use[net]);
    if (
      isHeld ||
      own.length < 2 ||
      own.some((at) => Number.isNaN(x[at]) || terminals.component[at] === EVERY_COMPONENT)
    )
      return [];
    const pins = own.map((at) => ({
      terminal: at,
      x: x[at],
      y: y[at],
      tile: tileAt(grid, x[at], y[at]),
      home: sides[at] === Side.Back ? BACK : FRONT,
    }));
    return [{ net, pins, isCritical: false }];
  });
  const wanted = options.criticalNets.split(",").flatMap((name) => name.trim() || []);
  for (const name of wanted) {
    const pattern = namePattern(name);
    const named = planned.filter(({ net }) => fits(pattern, plainSpelling(nameOf(names, nets.name[net]))));
    if (named.length === 0)
      throw new InputError(`The option criticalNets names ${name}, which is no placed signal net.`);
    for (const net of named) net.isCritical = true;
  }
  if (wanted.length > 0) return planned;
  const longestFirst = planned
    .map((net) => ({ net, length: halfPerimeter(hullOfPoints(net.pins)) }))
    .sort((a, b) => b.length - a.length);
  for (const { net } of longestFirst.slice(0, Math.ceil(options.criticalShare * planned.length))) net.isCritical = true;
  return planned;
}

/** The front's top two layers, and as many more as the critical nets need. */
export function criticalLayers(
  { supplies: [{ layers, capacity }], gcellDbu, grid }: SideLoads,
  nets: PlannedNet[],
): GridLayer[] {
  const tileCount = grid.columns * grid.rows;
  const levels = [...layers.keys()].filter((level) => layers[level].carriesWires);
  const neededDbu = nets.reduce(
    (sum, { pins, isCritical }) => sum + (isCritical ? halfPerimeter(hullOfPoints(pins)) : 0),
    0,
  );
  const tracksDbu = { horizontal: 0, vertical: 0 };
  const low = levels.findLast((level) => {
    const tracks = capacity.subarray(level * tileCount, (level + 1) * tileCount).reduce((sum, own) => sum + own, 0);
    tracksDbu[layers[level].direction] += tracks * gcellDbu;
    return 2 * Math.min(tracksDbu.horizontal, tracksDbu.vertical) > TRACKS_PER_WIRE * neededDbu;
  });
  return levels.filter((level) => level >= (low ?? 0)).map((level) => layers[level]);
}

/** Whether a wire has less resistance on the back's first two wire layers than on these. Both designs are views of a side. */
export function isBackWider(front: Design, back: Design, { supplies }: SideLoads, frontLayers: GridLayer[]): boolean {
  const squaresPerDbu = ({ library }: Design, layers: GridLayer[]): number =>
    layers.reduce((sum, { layer }) => sum + 1 / library.layers[layer].widthDbu, 0) / layers.length;
  const backLayers = supplies[BACK].layers.filter(({ carriesWires }) => carriesWires).slice(0, 2);
  return squaresPerDbu(back, backLayers) < squaresPerDbu(front, frontLayers);
}

/** The router keeps clock nets to layers of their own, so these nets pass for clocks, and clocks for signals unless `keepsClocks`. */
export function withClockNets(design: Design, clocks: number[], keepsClocks: boolean): Design {
  const use = design.nets.use.map((own) => (own === Use.Clock && !keepsClocks ? Use.Signal : own));
  for (const net of clocks) use[net] = Use.Clock;
  return { ...design, nets: { ...design.nets, use } };
}

/** Eq. 1: length over width, summed over these nets' wires. It is a resistance in squares. */
export function timingScore({ library }: Design, { congestion, routes }: Routing, nets: number[]): number {
  const [xs, ys] = [congestion.grid.xEdges, congestion.grid.yEdges].map(gcellCentres);
  const { column0, column1, row0, row1, level0 } = routes.segments;
  let squares = 0;
  for (const net of nets) {
    for (let at = routes.netStarts[net]; at < routes.netStarts[net + 1]; at++) {
      const length = xs[column1[at]] - xs[column0[at]] + ys[row1[at]] - ys[row0[at]];
      squares += length / library.layers[congestion.layers[level0[at]].layer].widthDbu || 0;
    }
  }
  return squares;
}
