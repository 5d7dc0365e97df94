/** The cells of another node, for a top die: every cell and site is so many times as large, on the same layers. */

import type { StandInSettings } from "../../protocol/stand-in";
import type { Design } from "../design/design";
import { NONE } from "../design/table";
import type { Derivation } from "./derivation";
import { LefText, type NamedShape } from "./lef-text";

const USUAL_SCALE = 0.8;

export function deriveScaled(design: Design, { scale = USUAL_SCALE }: StandInSettings): Derivation {
  const { macros, sites, manufacturingGridUm } = design.library;
  const text = new LefText(design);
  const grid = Math.max(1, Math.round(manufacturingGridUm * design.dbuPerMicron));
  const onGrid = (dbu: number): number => grid * Math.round(dbu / grid);
  const scaled = (dbu: number): number => Math.max(grid, onGrid(scale * dbu));
  const size = (width: number, height: number): string => `SIZE ${text.um(width)} BY ${text.um(height)} ;`;
  const siteEdits = sites
    .filter((site) => site.class === "core")
    .map(({ name, span, widthDbu, heightDbu }) => ({
      span,
      text: `SITE ${name}\n  CLASS CORE ;\n  SYMMETRY Y ;\n  ${size(scaled(widthDbu), scaled(heightDbu))}\nEND ${name}`,
    }));
  const cells = macros.filter((macro) => macro.class === "core" || macro.class === "endcap");
  const cellEdits = cells.map((macro) => {
    // A cell stays a whole number of sites.
    const { widthDbu, heightDbu } = macro.site === NONE ? macro : sites[macro.site];
    const [alongX, alongY] = [scaled(widthDbu) / widthDbu, scaled(heightDbu) / heightDbu];
    const scaleShape = ({ layer, x0, y0, x1, y1 }: NamedShape): NamedShape => {
      const [left, bottom] = [onGrid(alongX * x0), onGrid(alongY * y0)];
      return {
        layer,
        x0: left,
        y0: bottom,
        x1: Math.max(left + grid, onGrid(alongX * x1)),
        y1: Math.max(bottom + grid, onGrid(alongY * y1)),
      };
    };
    const statements = macro.statements.map((statement) =>
      statement.keyword === "SIZE"
        ? { ...statement, text: size(onGrid(alongX * macro.widthDbu), onGrid(alongY * macro.heightDbu)) }
        : statement,
    );
    const drawing = {
      pins: macro.pins.map(({ shapes }) => text.shapesOf(shapes).map(scaleShape)),
      obstructions: text.shapesOf(macro.obstructions).map(scaleShape),
    };
    return { span: macro.span, text: text.macro({ ...macro, statements }, drawing) };
  });
  const notes = design.defFile === NONE ? [] : ["The DEF's rows and positions are those of the original cells."];
  return { edits: [...siteEdits, ...cellEdits], derivedCells: cells.length, misfits: [], notes };
}
