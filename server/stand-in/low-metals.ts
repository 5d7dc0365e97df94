/** What ClosedM1 and OpenM1 stand-ins share: each standard cell keeps its outline and its pins' names, and is redrawn. */

import type { Design } from "../design/design";
import { emptyHull, growToInclude, type Box } from "../design/geometry";
import { isSupply, type Macro } from "../design/library";
import { maximalRectangles } from "../design/maximal-rectangles";
import { NONE } from "../design/table";
import type { Derivation } from "./derivation";
import { floorplanEdits } from "./floorplan-edits";
import { LefText, type CellDrawing, type NamedShape } from "./lef-text";
import { planLowStack, signalTrackYs, technologyEdits, type LowStack } from "./low-stack";

export interface Architecture {
  hasM0: boolean;
  /** Gives the shapes on M0 and M1, and says why if the cell does not fit. */
  drawCell(cell: StockCell, stack: LowStack): CellDrawing & { misfit?: string };
}

/** A cell as the stock library has it. Lists are pin for pin. */
export interface StockCell {
  macro: Macro;
  /** Undefined for a supply pin, or one without metal. */
  signalHulls: (Box | undefined)[];
  rails: Box[][];
  /** Its own wiring on the pins' layer. */
  wiring: Box[];
  trackYs: number[];
}

export function deriveLowMetals(design: Design, { hasM0, drawCell }: Architecture): Derivation {
  const stack = planLowStack(design, hasM0);
  const text = new LefText(design);
  const { layers, macros } = design.library;
  const { pinLayer, railLayer, m1, site } = stack;
  const redrawn = new Set(
    layers.slice(layers.indexOf(pinLayer), layers.indexOf(railLayer)).map(({ name }) => name),
  ).add(pinLayer.name);
  const isKept = ({ layer }: NamedShape): boolean => !redrawn.has(layer);
  const isWell = ({ layer }: NamedShape): boolean =>
    layers.some(({ name, type }) => name === layer && type !== "routing" && type !== "cut");

  const misfits: Derivation["misfits"] = [];
  const cells = macros.filter(
    (macro) => ["core", "endcap"].includes(macro.class) && (macro.site !== NONE || macro.heightDbu === site.heightDbu),
  );
  const cellEdits = cells.map((macro) => {
    const cell = readCell(macro, stack, text);
    const { pins, obstructions, misfit } = drawCell(cell, stack);
    if (misfit) misfits.push({ macro: macro.name, cause: misfit });
    const drawing = {
      pins: macro.pins.map(({ shapes }, pin) => [
        ...text.shapesOf(shapes).filter(isWell),
        ...cell.rails[pin].map((rail) => ({ ...rail, layer: railLayer.name })),
        ...pins[pin],
      ]),
      obstructions: [...text.shapesOf(macro.obstructions).filter(isKept), ...obstructions],
    };
    return { span: macro.span, text: text.macro(macro, drawing) };
  });
  const floorplan = design.defFile === NONE ? { edits: [], notes: [] } : floorplanEdits(design, stack);
  const top = layers.findLast(({ type }) => type === "routing") ?? railLayer;
  return {
    edits: [...technologyEdits(design, stack, text), ...cellEdits, ...floorplan.edits],
    derivedCells: cells.length,
    misfits,
    layers: `${m1.name}:${top.name}`,
    notes: [`M1 is ${m1.name}, and the rails are on ${railLayer.name}.`, ...floorplan.notes],
  };
}

function readCell(macro: Macro, stack: LowStack, text: LefText): StockCell {
  const on = (shapes: NamedShape[], layer: string): NamedShape[] => shapes.filter((shape) => shape.layer === layer);
  const metal = macro.pins.map(({ shapes }) =>
    [stack.railLayer, stack.pinLayer].map(({ name }) => on(text.shapesOf(shapes), name)),
  );
  const rails = macro.pins.map(({ use }, pin) => {
    const spanning = metal[pin].map((shapes) =>
      maximalRectangles(shapes).filter(({ x0, x1 }) => x1 - x0 >= macro.widthDbu),
    );
    return isSupply(use) ? (spanning.find((boxes) => boxes.length > 0) ?? []) : [];
  });
  const signalHulls = macro.pins.map(({ use }, pin) => {
    const hull = emptyHull();
    for (const shape of metal[pin].flat()) growToInclude(hull, shape);
    return isSupply(use) || hull.x0 > hull.x1 ? undefined : hull;
  });
  const railWidthDbu = Math.min(...rails.flat().map(({ y0, y1 }) => y1 - y0), stack.site.heightDbu / 4);
  const wiring = on(text.shapesOf(macro.obstructions), stack.pinLayer.name);
  return { macro, signalHulls, rails, wiring, trackYs: signalTrackYs(stack, railWidthDbu) };
}

/** Gives each signal pin the nearest column that is free, or else the nearest of those with the fewest pins. */
export function pinsByColumn({ signalHulls }: Pick<StockCell, "signalHulls">, columnXs: number[]): number[][] {
  const pinsOfColumn = columnXs.map((): number[] => []);
  const pins = signalHulls.flatMap((hull, pin) =>
    hull ? [{ pin, x: (hull.x0 + hull.x1) / 2, width: hull.x1 - hull.x0 }] : [],
  );
  // A wide pin is near to many columns, so it chooses last.
  for (const { pin, x } of pins.sort((a, b) => a.width - b.width)) {
    const [best] = [...columnXs.keys()].sort(
      (a, b) =>
        pinsOfColumn[a].length - pinsOfColumn[b].length || Math.abs(columnXs[a] - x) - Math.abs(columnXs[b] - x),
    );
    pinsOfColumn[best].push(pin);
  }
  return pinsOfColumn;
}
