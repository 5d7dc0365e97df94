/** `back-partition`: splits nets between the sides, inserts and legalizes their bridges, and routes both sides. */

import type { Design } from "../../design/design";
import { placementEdits } from "../../design/def/placement-edits";
import { InputError } from "../../design/finding";
import { editedDesign } from "../../design/from-texts";
import { areaOf, type Box } from "../../design/geometry";
import type { Macro } from "../../design/library";
import { findNet } from "../../design/lookup";
import { bridgePins, bridgesOf, sideUse } from "../../design/sides";
import { counted, formatNumber } from "../../design/wording";
import { type EngineContext, partOf } from "../../engine/context";
import {
  commonestHeight,
  obstacleBoxes,
  overlapFinder,
  piecesOutside,
  rowPieces,
} from "../../place/from-design/free-space";
import { Role } from "../../place/from-design/role";
import { componentRoles } from "../../place/from-design/roles";
import type { RowPiece } from "../../place/legal/row-problem";
import { placeOptions } from "../../place/options";
import { placeDesign } from "../../place/place-design";
import type { StackOptions } from "../options";
import type { StackPlan } from "../plan";
import { type RoutedSide, routeSides, viewsOfSides } from "../route-sides";
import { halfPerimeter, hullOfPoints, SideLoads } from "../side-loads";
import { planOfSides } from "../side-plan";
import { BACK, Board, FRONT, type PlannedNet } from "./board";
import { criticalLayers, isBackWider, plannedNets, timingScore, withClockNets } from "./critical-nets";
import { insertBridges } from "./insert-bridges";
import { Partitioner } from "./partition";
import { BridgeRoom, powerOverPins } from "./room";
import { seatBridges } from "./seats";

/** The paper leaves out denser designs too. */
const MOST_DENSITY = 0.95;
const FILE_NAME = "bridged.def";

interface Outcome {
  design: Design;
  routed: RoutedSide[];
  statistics: Record<string, number>;
}

/** The smallest that fits the rows. */
export function bridgeMacro(design: Design): Macro | undefined {
  const rowHeight = commonestHeight(rowPieces(design));
  const bridges = design.library.macros.filter(
    (macro) => macro.heightDbu <= rowHeight && bridgePins(design.library, macro),
  );
  return bridges.sort((a, b) => a.widthDbu - b.widthDbu).at(0);
}

export async function planBridges(design: Design, options: StackOptions, context: EngineContext): Promise<StackPlan> {
  if (rowPieces(design).length === 0) throw new InputError("There is no room for bridges: the DEF has no rows.");
  if (bridgesOf(design).length > 0)
    throw new InputError("The design has bridges already. Run back-partition on the DEF without them.");
  const macro = bridgeMacro(design);
  if (!macro) {
    throw new InputError(
      "No LEF has a bridge, which is a cell with one signal pin on each side of the wafer. --stand-in thick derives one.",
    );
  }
  const single = await partitioned(design, macro, { ...options, partitioner: "front-only" }, partOf(context, 0, 0.4));
  const both = await partitioned(design, macro, options, partOf(context, 0.4, 1));
  const row = (name: string, key: string): { name: string; single: number; stacked: number } => ({
    name,
    single: single.statistics[key],
    stacked: both.statistics[key],
  });
  const rows = [
    row("Critical nets' length / width", "timingScore"),
    row("Bridges", "bridges"),
    row("Cells moved", "movedCells"),
    row("Mean displacement (µm)", "meanDisplacementUm"),
  ];
  return planOfSides(both.design, single.routed, both.routed, rows, both.statistics);
}

async function partitioned(
  design: Design,
  macro: Macro,
  options: StackOptions,
  context: EngineContext,
): Promise<Outcome> {
  context.stage("partition", "Choosing sides");
  const [front, back] = viewsOfSides(design);
  const loads = new SideLoads(front.design, back.design, options, options.powerAware);
  const backPin = macro.pins[bridgePins(design.library, macro)?.[BACK] ?? 0];
  const power = powerOverPins(back.design, back.turn(design.library.shapes.layer[backPin.shapes.first]), macro);
  const space = freeSpace(design, macro, options.powerAware ? power : []);
  const nets = plannedNets(design, loads.grid, options);
  const room = new BridgeRoom(loads.grid, space.gaps, macro.widthDbu * macro.heightDbu, options.lendingGcells);
  const board = new Board(loads, room, nets);
  const highLayers = criticalLayers(loads, nets);
  const backIsWider = isBackWider(front.design, back.design, loads, highLayers);
  if (!backIsWider)
    context.note(
      `The back's wires are no wider than those of ${highLayers.map(({ name }) => name).join(", ")}, so critical nets gain nothing there.`,
    );
  const primaryNets = new Partitioner(board, options, backIsWider).run(nets);

  const bridges = [...board.splits.values()].flatMap((split) => split.bridges);
  const seats = seatBridges(bridges, space, macro, (options.lendingGcells + 1) * loads.gcellDbu);
  const { edits, pieces } = insertBridges(
    design,
    board.splits,
    macro,
    new Map(bridges.map((bridge, at) => [bridge, seats[at]])),
  );
  const inserted = editedDesign(design, edits, FILE_NAME);
  const legalizing = placeOptions.parse({ global: false, detailRounds: 0, ioPins: false });
  const { placement, statistics } = await placeDesign(inserted, legalizing, { ...context, progress: () => undefined });
  const legal = editedDesign(inserted, placementEdits(inserted, placement), FILE_NAME);
  const open = sideUse(legal)?.uncrossable.length ?? 0;
  if (open > 0)
    context.note(
      `Left open, with pins on each side and fixed wiring or a pin without a place: ${counted(open, "net")}.`,
    );

  const critical = nets.filter(({ isCritical }) => isCritical);
  const whole = critical.filter((net) => !board.splits.get(net)?.bridges.length).map(({ net }) => net);
  const ofCritical = pieces
    .filter(({ of }) => of.isCritical)
    .map((piece) => ({ ...piece, net: findNet(legal, piece.name) }));
  const isLong = (net: PlannedNet): boolean =>
    halfPerimeter(hullOfPoints(board.splits.get(net)?.parts[FRONT] ?? [])) > loads.gcellDbu;
  const high = [
    ...whole,
    ...ofCritical.filter(({ side, isStub, of }) => side === FRONT && !isStub && isLong(of)).map(({ net }) => net),
  ];
  const clockLayers = options.clockLayers ?? `${highLayers[0].name}:${highLayers[highLayers.length - 1].name}`;
  const routed = await routeSides(legal, { ...options, clockLayers }, context, (view) =>
    withClockNets(view, high, options.clockLayers !== undefined),
  );
  const scored = [...whole, ...ofCritical.map(({ net }) => net)];
  const squares = routed.reduce((sum, { view, routing }) => sum + timingScore(view.design, routing, scored), 0);
  const covered = overlapFinder(power);
  return {
    design: legal,
    routed,
    statistics: {
      criticalNets: critical.length,
      primaryNets,
      splitNets: board.splits.size,
      bridges: bridges.length,
      bridgesUnderPower: seats.filter((seat) => covered(seat).length > 0).length,
      timingScore: squares / critical.length || 0,
      movedCells: statistics.movedCells,
      meanDisplacementUm: statistics.meanDisplacement,
    },
  };
}

/** The rows that are clear of fixed cells and of power, and of those the gaps between the cells. Fill counts as a gap. */
function freeSpace(
  design: Design,
  { widthDbu, heightDbu }: Macro,
  power: Box[],
): { allowed: RowPiece[]; gaps: RowPiece[] } {
  const roles = componentRoles(design, { keepsMacros: true });
  const allStay = roles.map((role) => (role === Role.Removed ? role : Role.Stays));
  const rows = rowPieces(design).filter(({ y0, y1 }) => y1 - y0 >= heightDbu);
  const total = (pieces: RowPiece[]): number => pieces.reduce((sum, piece) => sum + areaOf(piece), 0);
  const [open, empty] = [roles, allStay].map((own) => piecesOutside(rows, obstacleBoxes(design, own)));
  const density = 1 - total(empty) / total(open);
  if (!(density <= MOST_DENSITY)) {
    throw new InputError(
      `There is no room for bridges: cells take ${formatNumber(100 * (density || 1))}% of the rows, and the most is ${100 * MOST_DENSITY}%.`,
    );
  }
  const [allowed, gaps] = [open, empty].map((pieces) => piecesOutside(pieces, power));
  if (!allowed.some(({ x0, x1 }) => x1 - x0 >= widthDbu)) {
    throw new InputError("There is no room for bridges: the back's power grid and blockages cover all the rows.");
  }
  return { allowed, gaps };
}
