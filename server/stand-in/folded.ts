/**
 * Cells folded onto two tiers. Each keeps its outline and its pins, but fills only the lower part of its row on each
 * tier. Every signal pin gets a stub on both tiers' first metal, in a column of its own, at the edge of the freed tracks.
 */

import type { Design } from "../design/design";
import { InputError } from "../design/finding";
import { isSupply } from "../design/library";
import { macroPinHull } from "../design/pin-centres";
import { layerDirection } from "../design/tracks";
import { backLayerEdits, cellPinLayer, pitchOf } from "./back-stack";
import type { Derivation } from "./derivation";
import { LefText } from "./lef-text";
import { pinsByColumn } from "./low-metals";
import { commonestSite } from "./low-stack";

/** The bottom tier's, then the top tier's. */
export const FOLDED_LAYERS = ["M1B_STAND_IN", "M1T_STAND_IN"];
/** The share of a cell's height that its larger tier keeps. */
const FOLDED_SHARE = 0.7;

export interface Folding {
  rowHeightDbu: number;
  siteWidthDbu: number;
  pitchDbu: number;
  widthDbu: number;
  /** Between two rows that lie back to back, on each tier. */
  freeTracks: number;
}

/** It is the same before and after the cells are folded. */
export function foldingOf(design: Design): Folding {
  const { library } = design;
  const site = commonestSite(library);
  const pins = cellPinLayer(design);
  const metal = library.layers.find(
    ({ type, backside }, layer) =>
      layer >= pins && type === "routing" && !backside && layerDirection(library, layer) === "horizontal",
  );
  if (!site || !metal) throw new InputError("Folding needs standard cells with a site, and a horizontal metal.");
  const pitchDbu = pitchOf({ ...metal, direction: "horizontal" });
  const tracks = Math.floor(site.heightDbu / pitchDbu);
  const freeTracks = 2 * (tracks - Math.ceil(FOLDED_SHARE * tracks));
  if (freeTracks === 0)
    throw new InputError(`A row has only ${tracks} tracks of ${metal.name}, so folding frees none.`);
  const widthDbu = 2 * Math.floor(Math.min(metal.widthDbu, pitchDbu / 2, site.widthDbu / 2) / 2);
  return { rowHeightDbu: site.heightDbu, siteWidthDbu: site.widthDbu, pitchDbu, widthDbu, freeTracks };
}

/** From the line between two such rows. Track 0 is the lowest, and the stubs lie on tracks -1 and `freeTracks`. */
export function trackOffsetDbu({ pitchDbu, freeTracks }: Folding, track: number): number {
  const offset = (track - (freeTracks - 1) / 2) * pitchDbu;
  return Math.sign(offset) * Math.round(Math.abs(offset));
}

export function deriveFolded(design: Design): Derivation {
  const { library } = design;
  const folding = foldingOf(design);
  const { rowHeightDbu, siteWidthDbu, pitchDbu, widthDbu, freeTracks } = folding;
  const text = new LefText(design);
  const rules = {
    direction: "horizontal",
    pitchDbu,
    offsetDbu: pitchDbu >> 1,
    widthDbu,
    spacingDbu: widthDbu,
    isBackside: true,
  } as const;
  const layers = FOLDED_LAYERS.map((name) => text.metal({ name, ...rules })).join("");
  const [half, y] = [widthDbu / 2, rowHeightDbu + trackOffsetDbu(folding, -1)];
  const misfits: Derivation["misfits"] = [];
  const cells = library.macros.filter(
    ({ class: kind, heightDbu, pins }) =>
      kind === "core" && heightDbu === rowHeightDbu && pins.some(({ use }) => !isSupply(use)),
  );
  const cellEdits = cells.map((macro) => {
    const columnXs = Array.from(
      { length: Math.max(1, Math.floor(macro.widthDbu / siteWidthDbu)) },
      (_, at) => at * siteWidthDbu + (siteWidthDbu >> 1),
    );
    const signalHulls = macro.pins.map((pin) =>
      isSupply(pin.use) || pin.shapes.count === 0 ? undefined : macroPinHull(library, pin),
    );
    const pins = macro.pins.map(({ shapes }) => text.shapesOf(shapes));
    const byColumn = pinsByColumn({ signalHulls }, columnXs);
    if (byColumn.some(({ length }) => length > 1))
      misfits.push({ macro: macro.name, cause: "it has more pins than columns, so some have no stub" });
    byColumn.forEach(([pin], column) => {
      const box = { x0: columnXs[column] - half, y0: y - half, x1: columnXs[column] + half, y1: y + half };
      pins[pin]?.push(...FOLDED_LAYERS.map((layer) => ({ layer, ...box })));
    });
    return { span: macro.span, text: text.macro(macro, { pins, obstructions: text.shapesOf(macro.obstructions) }) };
  });
  const notes = [
    `Folding frees ${freeTracks} tracks on each tier between two rows: on ${FOLDED_LAYERS.join(" and ")}.`,
  ];
  return { edits: [...backLayerEdits(design, layers, ""), ...cellEdits], derivedCells: cells.length, misfits, notes };
}
