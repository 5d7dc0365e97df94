/** A back side that signals reach through bridges: back layers, a bridge as large as the smallest inverter, and power. */

import type { StandInSettings } from "../../protocol/stand-in";
import { addEntries } from "../design/def/add-entries";
import { DefEditor } from "../design/def/def-editor";
import type { Design } from "../design/design";
import { InputError } from "../design/finding";
import { freshNames } from "../design/fresh-names";
import { emptyHull, growToInclude } from "../design/geometry";
import { isSupply, type Macro, PinDirection } from "../design/library";
import { findDefinition } from "../design/lookup";
import { pinSides } from "../design/sides";
import type { TextEdit } from "../design/source";
import { NONE } from "../design/table";
import { commonestHeight, rowPieces } from "../place/from-design/free-space";
import { type BackStack, backStackOf } from "./back-stack";
import type { Derivation } from "./derivation";
import { LefText } from "./lef-text";

/** A stripe is a row wide, and the next lies so many rows on. */
const ROWS_PER_STRIPE = 4;
const POWER_LAYERS = 2;

export function deriveBackBridges(design: Design, settings: StandInSettings): Derivation {
  const text = new LefText(design);
  const stack = backStackOf(design, settings, text);
  const model = smallestInverter(design);
  const name = freshNames((wish) => findDefinition(design.library.macros, wish) !== NONE)("BRIDGE_STAND_IN");
  const { spacingDbu, widthDbu } = stack.pinLayer;
  const grid = Math.max(1, Math.round(design.library.manufacturingGridUm * design.dbuPerMicron));
  const onGrid = (dbu: number): number => grid * Math.ceil(dbu / grid);
  const x0 = onGrid(Math.max(0, Math.min(spacingDbu, model.widthDbu - widthDbu) / 2));
  const y0 = onGrid(Math.max(0, Math.min(spacingDbu, model.heightDbu - widthDbu) / 2));
  const plate = { layer: stack.pinLayer.name, x0, y0, x1: model.widthDbu - x0, y1: model.heightDbu - y0 };
  const isBack = (pin: number): boolean => model.pins[pin].direction === PinDirection.Output;
  const pins = model.pins.map((pin, at) =>
    isSupply(pin.use) ? pin : { ...pin, name: isBack(at) ? "B" : "F", direction: PinDirection.InOut },
  );
  const drawing = {
    pins: model.pins.map(({ shapes }, at) => (isBack(at) ? [plate] : text.shapesOf(shapes))),
    obstructions: [],
  };
  const statements = model.statements.filter(({ keyword }) => keyword !== "EEQ");
  const bridge = {
    span: { ...model.span, start: model.span.end },
    text: `\n\n${text.macro({ ...model, name, pins, statements }, drawing)}`,
  };
  const stripes = powerStripes(design, stack);
  const notes = [
    ...stack.notes,
    `The bridge ${name} is as large as ${model.name}.`,
    ...(stripes.length > 0
      ? ["Routing blockages on a quarter of the first two back wire layers stand for the power grid."]
      : []),
  ];
  return { edits: [...stack.edits, bridge, ...stripes], derivedCells: 1, misfits: [], notes };
}

/** Or buffer: a LEF does not tell them apart. It fits the design's rows, if there are any. */
function smallestInverter(design: Design): Macro {
  const { library } = design;
  const rowHeight = commonestHeight(rowPieces(design));
  const fitting = library.macros.filter(({ class: kind, pins, heightDbu }) => {
    const signals = pins.filter((pin) => !isSupply(pin.use) && pinSides(library, pin) !== 0);
    const directions = signals
      .map(({ direction }) => direction)
      .sort()
      .join();
    return (
      kind === "core" &&
      (rowHeight === 0 || heightDbu === rowHeight) &&
      directions === [PinDirection.Input, PinDirection.Output].join()
    );
  });
  const [smallest] = fitting.sort((a, b) => a.widthDbu * a.heightDbu - b.widthDbu * b.heightDbu);
  if (!smallest) throw new InputError("The LEFs have no cell with one input and one output to model a bridge on.");
  return smallest;
}

function powerStripes(design: Design, { wireLayers }: BackStack): TextEdit[] {
  const rows = rowPieces(design);
  if (design.defFile === NONE || rows.length === 0) return [];
  const { die } = design;
  const width = commonestHeight(rows);
  const core = emptyHull();
  for (const row of rows) growToInclude(core, row);
  const entries = wireLayers.slice(0, POWER_LAYERS).flatMap(({ name, direction }) => {
    const isVertical = direction === "vertical";
    const [first, end] = isVertical ? [core.x0, core.x1] : [core.y0, core.y1];
    const boxes: string[] = [];
    for (let low = first + width; low + width <= end; low += ROWS_PER_STRIPE * width) {
      const high = low + width;
      boxes.push(
        isVertical ? `( ${low} ${die.y0} ) ( ${high} ${die.y1} )` : `( ${die.x0} ${low} ) ( ${die.x1} ${high} )`,
      );
    }
    return boxes.map((box) => `LAYER ${name} + SPACING 0 RECT ${box}`);
  });
  const editor = new DefEditor(design);
  addEntries(editor, design, "BLOCKAGES", entries);
  return editor.edits;
}
