/** A die as a DEF of its own: a floorplan, the cells that are on it, and their parts of the nets. */

import type { Design } from "../../design/design";
import { designOfTexts, sourceOfText } from "../../design/from-texts";
import { type Box, ORIENTATIONS } from "../../design/geometry";
import { type Library, PIN_DIRECTIONS, USES } from "../../design/library";
import type { SourceFile } from "../../design/source";

export interface Floor {
  lefs: SourceFile[];
  /** What those were read as, if they have been. */
  library?: Library;
  /** The statements from DIVIDERCHAR to UNITS. */
  header: string[];
  outline: Box;
  rows: { site: string; x: number; y: number; orientation: number; count: number; step: number }[];
  /** Whole statements. */
  tracks: string[];
}

export interface FlatNetlist {
  name: string;
  cells: { name: string; master: string }[];
  nets: FlatNet[];
}

export interface FlatNet {
  name: string;
  use: number;
  pins: { cell: number; pin: string }[];
  ioPins: FlatIoPin[];
}

export interface FlatIoPin {
  name: string;
  direction: number;
  /** Absent for a pin that has no place. */
  shape?: { layer: string; x: number; y: number; halfWidth: number; halfHeight: number };
}

/** Undefined leaves the cell out, and "unplaced" gives it no position. */
export type CellPlace = { x: number; y: number; orientation: number } | "unplaced" | undefined;

export function designOfDie(
  path: string,
  floor: Floor,
  { name, cells, nets }: FlatNetlist,
  placeOf: (cell: number) => CellPlace,
): Design {
  const places = cells.map((_, cell) => placeOf(cell));
  const components = cells.flatMap(({ name, master }, cell) => {
    const place = places[cell];
    if (place === undefined) return [];
    const clause = place === "unplaced" ? "" : `+ PLACED ( ${place.x} ${place.y} ) ${ORIENTATIONS[place.orientation]} `;
    return [`${name} ${master} ${clause}`];
  });
  const netEntries = nets.flatMap(({ name, use, pins, ioPins }) => {
    const terminals = [
      ...ioPins.map((ioPin) => `( PIN ${ioPin.name} )`),
      ...pins.filter(({ cell }) => places[cell]).map(({ cell, pin }) => `( ${cells[cell].name} ${pin} )`),
    ];
    return terminals.length > 0 ? [`${name} ${terminals.join(" ")} + USE ${USES[use]} `] : [];
  });
  const { x0, y0, x1, y1 } = floor.outline;
  const lines = [
    "VERSION 5.8 ;",
    ...floor.header.toSpliced(-1, 0, `DESIGN ${name} ;`),
    `DIEAREA ( ${x0} ${y0} ) ( ${x1} ${y1} ) ;`,
    ...floor.rows.map(
      ({ site, x, y, orientation, count, step }, row) =>
        `ROW ROW_${row} ${site} ${x} ${y} ${ORIENTATIONS[orientation]} DO ${count} BY 1 STEP ${step} 0 ;`,
    ),
    ...floor.tracks,
    section("COMPONENTS", components),
    section(
      "PINS",
      nets.flatMap((net) => net.ioPins.map((ioPin) => ioPinEntry(ioPin, net))),
    ),
    section("NETS", netEntries),
    "END DESIGN\n",
  ];
  return designOfTexts(sourceOfText(path, "def", lines.join("\n")), floor.lefs, floor.library);
}

function ioPinEntry({ name, direction, shape }: FlatIoPin, net: FlatNet): string {
  const way = direction > 0 ? `+ DIRECTION ${PIN_DIRECTIONS[direction].split(" ")[0]} ` : "";
  const head = `${name} + NET ${net.name} ${way}+ USE ${USES[net.use]} `;
  if (!shape) return head;
  const { layer, x, y, halfWidth, halfHeight } = shape;
  return `${head}+ LAYER ${layer} ( ${-halfWidth} ${-halfHeight} ) ( ${halfWidth} ${halfHeight} ) + PLACED ( ${x} ${y} ) N `;
}

function section(keyword: string, entries: string[]): string {
  return [`${keyword} ${entries.length} ;`, ...entries.map((entry) => `  - ${entry};`), `END ${keyword}`].join("\n");
}
