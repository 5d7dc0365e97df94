/** A panel is an upright row and the upside-down row above it. Finds the nets that lie wholly in one. */

import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { createBox } from "../../design/geometry";
import { groupBy } from "../../design/group-by";
import { WiringStatus } from "../../design/layout";
import { isSupply } from "../../design/library";
import { findLayer } from "../../design/lookup";
import { nameOf } from "../../design/names";
import { componentBox, componentTransform, isOnDie, visitLibraryShapes } from "../../design/placed-shapes";
import { firstRowFrom, NONE } from "../../design/table";
import { flipsOf } from "../../place/from-design/cell-rules";
import { overlapFinder, rowPieces } from "../../place/from-design/free-space";
import { RowLines } from "../../place/legal/row-lines";
import { Flip, type RowPiece } from "../../place/legal/row-problem";
import { FOLDED_LAYERS, type Folding } from "../../stand-in/folded";

/** The columns of its pins in each row, rising. */
export interface PanelNet {
  net: number;
  south: number[];
  north: number[];
  left: number;
  right: number;
}

export interface Panel {
  /** Of the line between its rows. */
  y: number;
  /** Two pins of neighbouring cells in one row, with no other pin between them. */
  neighbours: PanelNet[];
  candidates: PanelNet[];
}

interface Stub {
  component: number;
  x: number;
  y: number;
  isNorth: boolean;
}

export function findPanels(design: Design, { rowHeightDbu }: Folding): Panel[] {
  const { nets, terminals, special, library, components } = design;
  const stubsOfCell = placedStubs(design, rowHeightDbu);
  const rowOf = ({ y, isNorth }: Stub): string => `${y} ${isNorth}`;
  const stubsByRow = groupBy(
    stubsOfCell.flat().filter((stub) => stub !== undefined),
    rowOf,
  );
  const columnsOfRow = new Map(
    Array.from(stubsByRow, ([row, stubs]) => [row, Int32Array.from(stubs, ({ x }) => x).sort()]),
  );
  const rows = rowPieces(design);
  const [southTops, northBottoms] = [false, true].map(
    (wanted) =>
      new Set(rows.filter(({ upsideDown }) => upsideDown === wanted).map((row) => (wanted ? row.y0 : row.y1))),
  );
  const unfolded = Array.from(components.master.keys()).filter(
    (at) => isOnDie(design, at) && library.macros[components.master[at]].heightDbu > rowHeightDbu,
  );
  const unfoldedUnder = overlapFinder(unfolded.map((component) => componentBox(design, component)));
  const specialNames = new Set(special.nets.name);
  const panels = new Map<number, Panel>();
  for (let net = 0; net < nets.count; net++) {
    if (
      isSupply(nets.use[net]) ||
      nets.wiringStatus[net] > WiringStatus.Routed ||
      nets.rule[net] !== NONE ||
      specialNames.has(nets.name[net])
    )
      continue;
    const own = Array.from({ length: nets.terminalCount[net] }, (_, at) => nets.firstTerminal[net] + at);
    const stubs = own.flatMap(
      (terminal) => stubsOfCell[terminals.component[terminal]]?.[terminals.pin[terminal]] ?? [],
    );
    if (stubs.length < Math.max(2, own.length) || stubs.some(({ y }) => y !== stubs[0].y)) continue;
    const [{ y }] = stubs;
    const [south, north] = [false, true].map((side) =>
      stubs
        .filter(({ isNorth }) => isNorth === side)
        .map(({ x }) => x)
        .sort((a, b) => a - b),
    );
    const [left, right] = [Math.min(...south, ...north), Math.max(...south, ...north)];
    const columns = columnsOfRow.get(rowOf(stubs[0])) ?? [];
    const isPair =
      stubs.length === 2 && stubs[0].isNorth === stubs[1].isNorth && stubs[0].component !== stubs[1].component;
    const areNeighbours = isPair && columns[firstRowFrom(columns, left) + 1] === right;
    if (unfoldedUnder({ x0: left, y0: y - 1, x1: right, y1: y + 1 }).length > 0) continue;
    if (!areNeighbours && !(southTops.has(y) && northBottoms.has(y))) continue;
    const panel = panels.get(y) ?? (panels.set(y, { y, neighbours: [], candidates: [] }).get(y) as Panel);
    (areNeighbours ? panel.neighbours : panel.candidates).push({ net, south, north, left, right });
  }
  return [...panels.values()];
}

/** By component and pin. Throws unless the cells that have stubs lie on sites, clear of one another. */
function placedStubs(design: Design, rowHeightDbu: number): (Stub | undefined)[][] {
  const { library, components } = design;
  const layer = findLayer(library, FOLDED_LAYERS[0]);
  const lines = new RowLines(rowPieces(design));
  const onDie = Array.from(components.master.keys()).filter((component) => isOnDie(design, component));
  const cellsUnder = overlapFinder(onDie.map((component) => componentBox(design, component)));
  const box = createBox();
  return Array.from(components.master, (master, component) => {
    if (!isOnDie(design, component)) return [];
    const { x0, y0, x1 } = componentBox(design, component, box);
    const isNorth = (flipsOf(components.orientation[component]) & Flip.UpsideDown) !== 0;
    const piece = lines.pieces[lines.pieceHolding(x0, y0, x1 - x0) ?? NONE] as RowPiece | undefined;
    const transform = componentTransform(design, component);
    return library.macros[master].pins.map(({ shapes }) => {
      let stub: Stub | undefined;
      visitLibraryShapes(library, shapes, transform, (own, shape) => {
        if (own === layer)
          stub = { component, x: (shape.x0 + shape.x1) / 2, y: isNorth ? y0 : y0 + rowHeightDbu, isNorth };
      });
      if (!stub) return undefined;
      if (piece?.upsideDown !== isNorth || cellsUnder(box).length > 1) {
        const name = nameOf(design.names, components.name[component]);
        throw new InputError(
          `monolithic needs a legal placement, and ${name} is off its row's sites or overlaps a cell. Run "routelens place --method legalize" first.`,
        );
      }

      return stub;
    });
  });
}
