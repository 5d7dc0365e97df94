/** Variants of each cell with its inputs in front or on the back, and its outputs on both sides. */

import type { StandInSettings } from "../../protocol/stand-in";
import { DefEditor } from "../design/def/def-editor";
import type { Design } from "../design/design";
import { freshNames } from "../design/fresh-names";
import { PlacementStatus } from "../design/layout";
import { isSupply, type Macro, PinDirection } from "../design/library";
import { findDefinition } from "../design/lookup";
import { ioPinHull } from "../design/pin-centres";
import type { TextEdit } from "../design/source";
import { NONE } from "../design/table";
import { backStackOf } from "./back-stack";
import type { Derivation } from "./derivation";
import { LefText, type NamedShape } from "./lef-text";

/** Each doubles the number of variants. */
const MOST_INPUTS = 10;
const SHAPE_CLAUSES = ["LAYER", "POLYGON", "VIA", "PLACED", "FIXED", "COVER"];

/** A library with `conflicts` lacks the variants that have several inputs, all on one side. */
export function deriveBackPins(design: Design, settings: StandInSettings, conflicts: boolean): Derivation {
  const { library, components, defFile } = design;
  const text = new LefText(design);
  const stack = backStackOf(design, settings, text);
  const used = new Set(components.master);
  const nameOf = freshNames((wish) => findDefinition(library.macros, wish) !== NONE);
  const metals = library.layers.filter(({ type }) => type === "routing").map(({ name }) => name);
  const onBack = (shapes: NamedShape[]): NamedShape[] => {
    const lowest = metals.find((name) => shapes.some(({ layer }) => layer === name));
    return shapes.filter(({ layer }) => layer === lowest).map((shape) => ({ ...shape, layer: stack.pinLayer.name }));
  };
  const variantsOf = (macro: Macro, inputs: number[]): string[] => {
    const shapes = macro.pins.map((pin) => text.shapesOf(pin.shapes));
    const obstructions = text.shapesOf(macro.obstructions);
    const equivalence = { keyword: "EEQ", text: `EEQ ${macro.name} ;`, words: [macro.name], span: macro.span };
    const statements = [...macro.statements.filter(({ keyword }) => keyword !== "EEQ"), equivalence];
    const masks = Array.from({ length: 2 ** inputs.length }, (_, mask) => mask);
    return (conflicts && inputs.length > 1 ? masks.slice(1, -1) : masks).map((mask) => {
      const isBack = (input: number): boolean => ((mask >> input) & 1) === 1;
      const pins = shapes.map((own, pin) => {
        if (inputs.includes(pin)) return isBack(inputs.indexOf(pin)) ? onBack(own) : own;
        return isSupply(macro.pins[pin].use) ? own : [...own, ...onBack(own)];
      });
      const name = nameOf(`${macro.name}_${inputs.map((_, input) => (isBack(input) ? "B" : "F")).join("") || "BOTH"}`);
      return text.macro({ ...macro, name, statements }, { pins, obstructions });
    });
  };

  const misfits: Derivation["misfits"] = [];
  let derivedCells = 0;
  const cellEdits = library.macros.flatMap((macro, master) => {
    const signals = [...macro.pins.keys()].filter((pin) => !isSupply(macro.pins[pin].use));
    if (macro.class !== "core" || signals.length === 0 || (defFile !== NONE && !used.has(master))) return [];
    const inputs = signals.filter((pin) => macro.pins[pin].direction === PinDirection.Input);
    if (inputs.length > MOST_INPUTS) {
      misfits.push({ macro: macro.name, cause: `it has more than ${MOST_INPUTS} inputs, so its pins stay in front` });
      return [];
    }
    const variants = variantsOf(macro, inputs);
    derivedCells += variants.length;
    return {
      span: { ...macro.span, start: macro.span.end },
      text: variants.map((variant) => `\n\n${variant}`).join(""),
    };
  });
  const ports = defFile === NONE ? [] : backPorts(design, stack.pinLayer.name);
  const notes =
    defFile === NONE
      ? []
      : ["Only the design's own masters have variants, and each IO pin has a second port on the back."];
  return { edits: [...stack.edits, ...cellEdits, ...ports], derivedCells, misfits, notes: [...stack.notes, ...notes] };
}

function backPorts(design: Design, layer: string): TextEdit[] {
  const { ioPins } = design;
  const editor = new DefEditor(design);
  for (let pin = 0; pin < ioPins.count; pin++) {
    const isSignal = !ioPins.special[pin] && !isSupply(ioPins.use[pin]);
    if (!isSignal || ioPins.status[pin] === PlacementStatus.Unplaced || ioPins.shapeCount[pin] === 0) continue;
    const clauses = editor.clausesOf(ioPins.start[pin], ioPins.end[pin]);
    const first = clauses.find(({ keyword }) => keyword === "PORT" || SHAPE_CLAUSES.includes(keyword));
    if (first && first.keyword !== "PORT") editor.replace(first.start, first.start, " + PORT");
    const { x0, y0, x1, y1 } = ioPinHull(design, pin);
    editor.append(
      ioPins.end[pin],
      `+ PORT + LAYER ${layer} ( 0 0 ) ( ${x1 - x0} ${y1 - y0} ) + PLACED ( ${x0} ${y0} ) N`,
    );
  }
  return editor.edits;
}
