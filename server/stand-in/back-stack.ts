/** Back layers for a technology that has none. The innermost mirrors the layer of the cells' pins, and only holds pins. */

import type { StandInSettings } from "../../protocol/stand-in";
import type { Design } from "../design/design";
import { lowMetalsOf } from "../design/direct-m1";
import { InputError } from "../design/finding";
import type { Direction } from "../design/geometry";
import { isSupply, type Layer } from "../design/library";
import { sideView } from "../design/side-view";
import { hasBackLayers, Side } from "../design/sides";
import { type TextEdit, textOf } from "../design/source";
import { layerDirection } from "../design/tracks";
import type { LefText, NewMetal } from "./lef-text";
import { freeName } from "./low-stack";

/** The pitches of BM2 and on, over the usual pitch of the front's lowest wire layers, which is 31 nm in Intel 18A. */
const PITCH_RATIOS = {
  thick: [4, 4],
  "intel-18a": [104 / 31, 300 / 31, 480 / 31],
  scaled: [76 / 31, 76 / 31, 126 / 31],
};
const MIRRORED_WIRE_LAYERS = 2;

export interface BackStack {
  /** Where back pins lie. */
  pinLayer: Pick<NewMetal, "name" | "widthDbu" | "spacingDbu">;
  /** The new layers that carry wires, from the inside out. None where the technology has its own. */
  wireLayers: NewMetal[];
  edits: TextEdit[];
  notes: string[];
}

export function backStackOf(design: Design, { backStack = "thick" }: StandInSettings, text: LefText): BackStack {
  if (hasBackLayers(design.library)) return ownBackStack(design);
  const { library } = design;
  const pins = cellPinLayer(design);
  const above = library.layers.slice(pins + 1).filter(({ type }) => type === "routing");
  if (above.length < MIRRORED_WIRE_LAYERS)
    throw new InputError("The technology needs two routing layers above the cells' pins.");
  const usualDbu = above
    .slice(0, 3)
    .map(pitchOf)
    .sort((a, b) => a - b)[1];
  const step = 4 * Math.max(1, Math.round(library.manufacturingGridUm * design.dbuPerMicron));
  const mirrored = (layer: Layer): number[] => [
    pitchOf(layer),
    layer.widthDbu,
    layer.spacingDbu || pitchOf(layer) - layer.widthDbu,
  ];
  const ofRatio = (ratio: number): number[] =>
    [1, 0.5, 0.5].map((share) => share * step * Math.round((ratio * usualDbu) / step));
  const sizes =
    backStack === "mirrored"
      ? above.slice(0, MIRRORED_WIRE_LAYERS).map(mirrored)
      : PITCH_RATIOS[backStack].map(ofRatio);
  const directions: Direction[] =
    layerDirection(library, pins) === "vertical" ? ["vertical", "horizontal"] : ["horizontal", "vertical"];
  const metals = [mirrored(library.layers[pins]), ...sizes].map(
    ([pitchDbu, widthDbu, spacingDbu], level): NewMetal => ({
      ...{ name: freeName(library, `BM${level + 1}`), direction: directions[level % 2], isBackside: true },
      ...{ pitchDbu, widthDbu, spacingDbu, offsetDbu: (step / 4) * Math.round((2 * pitchDbu) / step) },
    }),
  );
  const [pinLayer, ...wireLayers] = metals;
  const parts = wireLayers.map((outer, level) => {
    const inner = metals[level];
    const cut = {
      ...inner,
      name: freeName(library, `BV${level + 1}`),
      widthDbu: Math.min(inner.widthDbu, outer.widthDbu),
    };
    const shapes = [outer, cut, inner].map(({ name, widthDbu }) => {
      const half = widthDbu >> 1;
      return { layer: name, x0: -half, y0: -half, x1: half, y1: half };
    });
    return {
      layers: text.metal(outer) + text.cut(cut.name, cut.widthDbu, cut.spacingDbu, true),
      via: text.via(`${cut.name}_STAND_IN`, shapes),
    };
  });
  const layers = [...parts.map((part) => part.layers).reverse(), text.metal(pinLayer)].join("");
  const pitches = wireLayers.map(({ name, pitchDbu }) => `${name} at ${text.um(pitchDbu)} µm`).join(", ");
  const notes = [`The stand-in's back has pins on ${pinLayer.name}, and wires on ${pitches}.`];
  return { pinLayer, wireLayers, edits: backLayerEdits(design, layers, parts.map(({ via }) => via).join("")), notes };
}

export function cellPinLayer({ library }: Design): number {
  const metals = lowMetalsOf(library);
  if (!metals) throw new InputError("The LEFs have no standard cell with a pin on a routing layer.");
  return metals.pinLayer;
}

/** They come before all other layers, as they lie below the devices. */
export function backLayerEdits({ library, sources }: Design, layers: string, vias: string): TextEdit[] {
  const { file, start } = library.layers[0].span;
  const { end } = (library.layers.findLast(({ span }) => span.file === file) as Layer).span;
  const at = (offset: number, text: string): TextEdit => ({ span: { file, start: offset, end: offset }, text });
  const head = textOf(sources[file], 0, start);
  const property = "\n  LAYER LEF58_BACKSIDE STRING ;";
  const definitions = /^[^]*?^[ \t]*PROPERTYDEFINITIONS\b/im.exec(head)?.[0];
  const declaration =
    definitions === undefined
      ? at(start, `PROPERTYDEFINITIONS${property}\nEND PROPERTYDEFINITIONS\n\n`)
      : at(new TextEncoder().encode(definitions).length, /LEF58_BACKSIDE/i.test(head) ? "" : property);
  return [declaration, at(start, layers), at(end, vias && `\n\n${vias.trimEnd()}`)];
}

export function pitchOf({ direction, pitchXDbu, pitchYDbu, widthDbu }: Layer): number {
  return (direction === "vertical" ? pitchXDbu : pitchYDbu) || 2 * widthDbu;
}

/** Pins go on the innermost layer that holds no rails of the cells. */
function ownBackStack(design: Design): BackStack {
  const { macros, layers, shapes } = sideView(design, Side.Back).design.library;
  const rails = macros.flatMap(({ pins, class: kind }) => pins.filter(({ use }) => kind === "core" && isSupply(use)));
  const railLayers = new Set(
    rails.flatMap(({ shapes: { first, count } }) => [...shapes.layer.subarray(first, first + count)]),
  );
  const pinLayer = layers.find(({ type }, layer) => type === "routing" && !railLayers.has(layer));
  if (!pinLayer) throw new InputError("Every back layer holds the cells' rails, so none is left for signal pins.");
  return {
    pinLayer,
    wireLayers: [],
    edits: [],
    notes: [`The stand-in keeps the technology's back layers, with pins on ${pinLayer.name}.`],
  };
}
