/** LEF definitions as text. */

import type { Design } from "../design/design";
import type { Box, Direction } from "../design/geometry";
import { groupBy } from "../design/group-by";
import { PIN_DIRECTIONS, USES, type Macro } from "../design/library";
import { shapeBox } from "../design/placed-shapes";
import { NONE, type RowRange } from "../design/table";

/** Its layer goes by name, since it may be a new one. */
export interface NamedShape extends Box {
  layer: string;
}

export interface CellDrawing {
  /** Pin for pin with the macro's. */
  pins: NamedShape[][];
  obstructions: NamedShape[];
}

export interface NewMetal {
  name: string;
  direction: Direction;
  pitchDbu: number;
  offsetDbu: number;
  widthDbu: number;
  spacingDbu: number;
  isBackside?: boolean;
}

const BACKSIDE = 'PROPERTY LEF58_BACKSIDE "BACKSIDE ;" ;';

/** The shapes already have the origin added, and no GDS matches them any more. */
const STALE_STATEMENTS = ["ORIGIN", "FOREIGN"];
const MICRON_DECIMALS = 6;

export class LefText {
  constructor(private readonly design: Design) {}

  um(dbu: number): number {
    return Number((dbu / this.design.dbuPerMicron).toFixed(MICRON_DECIMALS));
  }

  shapesOf({ first, count }: RowRange): NamedShape[] {
    const { shapes, layers } = this.design.library;
    const rows = Array.from({ length: count }, (_, at) => first + at).filter((row) => shapes.layer[row] !== NONE);
    return rows.map((row) => ({ ...shapeBox(shapes, row), layer: layers[shapes.layer[row]].name }));
  }

  /** It keeps its name, size, class and pins. */
  macro({ name, statements, pins }: Macro, drawing: CellDrawing): string {
    const kept = statements.filter(({ keyword }) => !STALE_STATEMENTS.includes(keyword));
    const pinLines = pins.flatMap((pin, at) =>
      block(`PIN ${pin.name}`, `END ${pin.name}`, [
        ...(pin.direction > 0 ? [`DIRECTION ${PIN_DIRECTIONS[pin.direction]} ;`] : []),
        `USE ${USES[pin.use]} ;`,
        ...block("PORT", "END", this.figures(drawing.pins[at])),
      ]),
    );
    const obstructions = block("OBS", "END", this.figures(drawing.obstructions));
    return block(`MACRO ${name}`, `END ${name}`, [...kept.map(({ text }) => text), ...pinLines, ...obstructions]).join(
      "\n",
    );
  }

  metal({ name, direction, pitchDbu, offsetDbu, widthDbu, spacingDbu, isBackside }: NewMetal): string {
    return definition("LAYER", name, [
      "TYPE ROUTING ;",
      `DIRECTION ${direction.toUpperCase()} ;`,
      `PITCH ${this.um(pitchDbu)} ;`,
      `OFFSET ${this.um(offsetDbu)} ;`,
      `WIDTH ${this.um(widthDbu)} ;`,
      `SPACING ${this.um(spacingDbu)} ;`,
      ...(isBackside ? [BACKSIDE] : []),
    ]);
  }

  cut(name: string, widthDbu: number, spacingDbu: number, isBackside = false): string {
    return definition("LAYER", name, [
      "TYPE CUT ;",
      `WIDTH ${this.um(widthDbu)} ;`,
      `SPACING ${this.um(spacingDbu)} ;`,
      ...(isBackside ? [BACKSIDE] : []),
    ]);
  }

  via(name: string, shapes: NamedShape[]): string {
    return `${block(`VIA ${name} DEFAULT`, `END ${name}`, this.figures(shapes)).join("\n")}\n\n`;
  }

  private figures(shapes: NamedShape[]): string[] {
    const rectangle = ({ x0, y0, x1, y1 }: Box): string =>
      `  RECT ${[x0, y0, x1, y1].map((dbu) => this.um(dbu)).join(" ")} ;`;
    return [...groupBy(shapes, ({ layer }) => layer)].flatMap(([layer, own]) => [
      `LAYER ${layer} ;`,
      ...own.map(rectangle),
    ]);
  }
}

function definition(keyword: string, name: string, lines: string[]): string {
  return `${block(`${keyword} ${name}`, `END ${name}`, lines).join("\n")}\n\n`;
}

/** Nothing, if it would be empty. */
function block(opening: string, closing: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [opening, ...lines.map((line) => `  ${line}`), closing];
}
