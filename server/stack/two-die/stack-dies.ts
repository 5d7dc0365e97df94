/** From a netlist and two floorplans to two placed designs. Contest cases and DEFs both come this way. */

import type { Stack } from "../../../protocol/stack";
import type { Design } from "../../design/design";
import { freshNames } from "../../design/fresh-names";
import { Orientation } from "../../design/geometry";
import { PinDirection } from "../../design/library";
import { findNet } from "../../design/lookup";
import type { EngineContext } from "../../engine/context";
import { buildProblem } from "../../place/from-design/build-problem";
import { ORIENTATION_OF_FLIPS } from "../../place/from-design/cell-rules";
import { Role } from "../../place/from-design/role";
import type { RowProblem } from "../../place/legal/row-problem";
import { tileGridOver } from "../tiers";
import { cellDensityMap } from "../../predict/density-maps";
import { designOfDie, type FlatIoPin, type FlatNetlist, type Floor } from "./die-def";
import type { TwoDieOptions } from "./options";
import { type PlacedOnTwoDies, placeOnTwoDies } from "./place";
import { BOTTOM, DIE_NAMES, DIES, type TerminalRule, TOP } from "./problem";

export interface DiePair {
  netlist: FlatNetlist;
  /** The bottom die's first, as are the other pairs. */
  floors: Floor[];
  mostAreas: number[];
  terminal: TerminalRule;
  terminalLayers: string[];
  units?: RowProblem["units"];
}

export interface StackedDies extends PlacedOnTwoDies {
  stack: Stack;
  /** The netlist's net of each terminal. */
  terminalNets: number[];
  statistics: Record<string, number>;
}

/** `unitDbu` is the length in which the statistics are given. */
export async function stackDies(
  pair: DiePair,
  options: TwoDieOptions,
  context: EngineContext,
  unitDbu: number,
): Promise<StackedDies> {
  const { netlist, floors, mostAreas, terminal } = pair;
  context.stage("prepare", "Preparing the dies");
  const roles = new Uint8Array(netlist.cells.length).fill(Role.Moves);
  const dies = floors.map((floor) => {
    const problem = buildProblem(
      designOfDie("die.def", floor, netlist, () => "unplaced"),
      roles,
      context.note,
    );
    return { ...problem, units: pair.units ?? problem.units };
  });
  const problem = { dies, mostAreas, terminal, outline: floors[BOTTOM].outline };
  const placed = await placeOnTwoDies(problem, options, context, unitDbu);
  const { terminals, dieOfCell, x, y, flips } = placed.placement;
  const terminalNets = terminals.map(({ net }) => dies[BOTTOM].designNets[net]);

  context.stage("finish", "Writing the dies");
  const ioPinNames = new Set(netlist.nets.flatMap(({ ioPins }) => ioPins.map(({ name }) => name)));
  const nameOf = freshNames((name) => ioPinNames.has(name));
  const terminalOfNet = new Map(terminalNets.map((net, at) => [net, { ...terminals[at], name: nameOf(`bond_${at}`) }]));
  const [halfWidth, halfHeight] = [terminal.width >> 1, terminal.height >> 1];
  const designOf = (die: number): Design => {
    const nets = netlist.nets.map((net, at) => {
      const ioPins: FlatIoPin[] = die === TOP ? [...net.ioPins] : [];
      const own = terminalOfNet.get(at);
      const shape = own && { layer: pair.terminalLayers[die], x: own.x, y: own.y, halfWidth, halfHeight };
      if (own) ioPins.push({ name: own.name, direction: PinDirection.InOut, shape });
      return { ...net, ioPins };
    });
    const name = `${netlist.name}_${DIE_NAMES[die]}`;
    return designOfDie(`${DIE_NAMES[die]}.def`, floors[die], { ...netlist, name, nets }, (cell) => {
      const orientation = dies[die].cells.isMacro[cell] ? Orientation.N : ORIENTATION_OF_FLIPS[flips[cell]];
      return dieOfCell[cell] === die ? { x: x[cell], y: y[cell], orientation } : undefined;
    });
  };
  const designs = [designOf(TOP), designOf(BOTTOM)];
  const boxes = terminals.map(({ x, y }, at) => ({
    net: findNet(designs[0], netlist.nets[terminalNets[at]].name),
    ...{ x0: x - halfWidth, y0: y - halfHeight, x1: x + halfWidth, y1: y + halfHeight },
  }));
  const [top, bottom] = designs.map((design, at) => ({
    name: at === 0 ? "top" : "bottom",
    title: at === 0 ? "Top die" : "Bottom die",
    design: at,
    maps: [cellDensityMap(design, tileGridOver(design.die))],
  }));
  const files = designs.map(({ sources: [{ path, bytes }] }) => ({ name: path, bytes }));
  const stack: Stack = { designs, tiers: [top, bottom], crossings: { title: "Bonding terminals", boxes }, files };
  return { ...placed, stack, terminalNets, statistics: statisticsOf(placed, mostAreas, unitDbu) };
}

function statisticsOf(placed: PlacedOnTwoDies, mostAreas: number[], unitDbu: number): Record<string, number> {
  const { spread, placement, lengthsDbu, areas, rebalancedCells } = placed;
  const ofDies = DIES.flatMap((die) => [
    [`${DIE_NAMES[die]}Cells`, placement.dieOfCell.filter((own) => own === die).length],
    [`${DIE_NAMES[die]}Hpwl`, lengthsDbu[die] / unitDbu],
    [`${DIE_NAMES[die]}ShareOfLimit`, areas[die] / mostAreas[die] || 0],
  ]);
  const { iterations, overflow, lengthDbu } = spread;
  const ofCells = Object.fromEntries(ofDies) as Record<string, number>;
  return { iterations, overflow, globalHpwl: lengthDbu / unitDbu, rebalancedCells, ...ofCells };
}
