/** Gives unplaced IO pins the free slots that are nearest to their nets. */

import Flatbush from "flatbush";
import type { Design, Placement } from "../../design/design";
import { InputError } from "../../design/finding";
import { type Box, createBox } from "../../design/geometry";
import { IO_PIN_OWNER, PlacementStatus } from "../../design/layout";
import { isSupply } from "../../design/library";
import { ioPinHull, netHull, terminalCentres } from "../../design/pin-centres";
import { NONE } from "../../design/table";
import { counted, formatNumber } from "../../design/wording";
import { pinIn, pinLayers, type PinSize, type PinSlot, pinSlots, takesPins, usualPinSize } from "./pin-slots";

/** Every other track is easier to route to. All of them are used only if that gives too few. */
const TRACK_STRIDES = [2, 1];
/** Each pin tries to trade slots with the owners of this many slots, those nearest to its net. */
const TRADE_CANDIDATES = 256;
const TRADE_PASSES = 3;

export interface OpenPins {
  ioPins: number[];
  /** Row for row with `ioPins`: the layer and size that the DEF gives a pin, if it does. */
  shapes: (OwnShape | undefined)[];
  /** For the other pins. */
  layers: number[];
  slots: PinSlot[];
}

interface OwnShape extends PinSize {
  layer: number;
}

/** Supply pins are the power grid's to place. Throws if the others cannot all have a slot. */
export function openPins(design: Design, roles: Uint8Array, layerNames: string[]): OpenPins | undefined {
  const { status, special, use } = design.ioPins;
  const ioPins = Array.from(status.keys()).filter(
    (ioPin) => status[ioPin] === PlacementStatus.Unplaced && !special[ioPin] && !isSupply(use[ioPin]),
  );
  if (ioPins.length === 0) return undefined;
  const layers = pinLayers(design, layerNames);
  const isAllowed = (shape?: OwnShape): boolean => layerNames.length === 0 || layers.includes(shape?.layer ?? NONE);
  const shapes = ioPins.map((ioPin) => ownShape(design, ioPin)).map((shape) => (isAllowed(shape) ? shape : undefined));
  const sizeOfLayer = largestSizes(design, layers, shapes);
  let shortage: string | undefined;
  for (const stride of TRACK_STRIDES) {
    const open = { ioPins, shapes, layers, slots: pinSlots(design, roles, sizeOfLayer, stride) };
    shortage = shortageOf(design, open);
    if (shortage === undefined) return open;
  }
  throw new InputError(`${shortage} The option pinLayers can name other layers, or more.`);
}

/** The pin is turned so that its longer side lies along the track. */
function ownShape(design: Design, ioPin: number): OwnShape | undefined {
  const { ioPins, ioPinShapes, library } = design;
  const layer = ioPins.shapeCount[ioPin] > 0 ? ioPinShapes.layer[ioPins.firstShape[ioPin]] : NONE;
  if (layer === NONE || !takesPins(library.layers[layer])) return undefined;
  const { x0, y0, x1, y1 } = ioPinHull(design, ioPin);
  const halves = [x1 - x0, y1 - y0].map((length) => Math.ceil(length / 2));
  const [halfWidth, halfDepth] = halves.sort((a, b) => a - b);
  return halfWidth > 0 ? { layer, halfWidth, halfDepth } : undefined;
}

/** Each slot of a layer must hold any of that layer's pins. */
function largestSizes(design: Design, layers: number[], shapes: OpenPins["shapes"]): Map<number, PinSize> {
  const sizeOfLayer = new Map(layers.map((layer) => [layer, usualPinSize(design, layer)]));
  for (const shape of shapes) {
    if (!shape) continue;
    const { halfWidth, halfDepth } = sizeOfLayer.get(shape.layer) ?? shape;
    sizeOfLayer.set(shape.layer, {
      halfWidth: Math.max(halfWidth, shape.halfWidth),
      halfDepth: Math.max(halfDepth, shape.halfDepth),
    });
  }
  return sizeOfLayer;
}

/** A sentence, if the pins of one layer, or all that share the usual layers, outnumber their slots. */
function shortageOf({ library }: Design, { shapes, layers, slots }: OpenPins): string | undefined {
  const ownLayers = new Set(shapes.flatMap((shape) => shape?.layer ?? []));
  for (const group of [...Array.from(ownLayers, (layer) => [layer]), layers]) {
    const pinCount = shapes.filter((shape) => (shape ? group.includes(shape.layer) : group === layers)).length;
    const slotCount = slots.filter(({ layer }) => group.includes(layer)).length;
    if (pinCount <= slotCount) continue;
    const names = group.map((layer) => library.layers[layer].name).join(" and ") || "no routing layer";
    const room = `the die's edges have ${formatNumber(slotCount)} free tracks on ${names}`;
    return `The ${counted(pinCount, "unplaced IO pin")} do not fit: ${room}.`;
  }
  return undefined;
}

/** Each pin goes near its hull. By default that is its net's, so `design` has its cells where the pins should suit them. */
export function assignPins(
  design: Design,
  { ioPins, shapes, layers, slots }: OpenPins,
  hulls = netHulls(design, ioPins),
): Placement["ioPins"] {
  const index = new Flatbush(slots.length);
  for (const { x, y } of slots) index.add(x, y, x, y);
  index.finish();
  const owner = new Int32Array(slots.length).fill(NONE);
  const slotOf = new Int32Array(ioPins.length);
  const give = (pin: number, slot: number): void => void (owner[(slotOf[pin] = slot)] = pin);
  const suits = (pin: number, slot: number): boolean =>
    shapes[pin] ? shapes[pin].layer === slots[slot].layer : layers.includes(slots[slot].layer);
  const nearest = (pin: number, count: number, onlyFree: boolean): number[] => {
    const { x0, y0, x1, y1 } = hulls[pin] ?? design.die;
    const isWanted = (slot: number): boolean => suits(pin, slot) && (!onlyFree || owner[slot] === NONE);
    return index.neighbors((x0 + x1) / 2, (y0 + y1) / 2, count, Infinity, isWanted);
  };
  const cost = (pin: number, slot: number): number => {
    const hull = hulls[pin];
    const { x, y } = slots[slot];
    return hull ? Math.max(0, hull.x0 - x, x - hull.x1) + Math.max(0, hull.y0 - y, y - hull.y1) : 0;
  };

  // Pins that are bound to one layer choose first, or the others could use that layer up.
  const pins = Array.from(ioPins.keys()).sort(
    (a, b) => Number(!shapes[a]) - Number(!shapes[b]) || Number(!hulls[a]) - Number(!hulls[b]),
  );
  for (const pin of pins) give(pin, nearest(pin, 1, true)[0]);
  const candidates = hulls.map((hull, pin) => (hull ? nearest(pin, TRADE_CANDIDATES, false) : []));
  for (let pass = 0; pass < TRADE_PASSES; pass++) {
    for (const pin of pins) {
      for (const slot of candidates[pin]) {
        const [own, other] = [slotOf[pin], owner[slot]];
        if (other !== NONE && !suits(other, own)) continue;
        const othersLoss = other === NONE ? 0 : cost(other, own) - cost(other, slot);
        if (cost(pin, slot) - cost(pin, own) + othersLoss >= 0) continue;
        owner[own] = NONE;
        give(pin, slot);
        if (other !== NONE) give(other, own);
      }
    }
  }
  return ioPins.map((ioPin, pin) => {
    const slot = slots[slotOf[pin]];
    return { ioPin, ...pinIn(slot, shapes[pin] ?? usualPinSize(design, slot.layer)) };
  });
}

/** The box of the placed pins of each pin's net, if it has any. */
function netHulls(design: Design, ioPins: number[]): (Box | undefined)[] {
  const { terminals } = design;
  const centres = terminalCentres(design);
  const netOfPin = new Map<number, number>();
  for (let terminal = 0; terminal < terminals.count; terminal++) {
    if (terminals.component[terminal] === IO_PIN_OWNER) netOfPin.set(terminals.pin[terminal], terminals.net[terminal]);
  }
  return ioPins.map((ioPin) => {
    const [net, hull] = [netOfPin.get(ioPin), createBox()];
    return net !== undefined && netHull(design, centres, net, hull) > 0 ? hull : undefined;
  });
}
