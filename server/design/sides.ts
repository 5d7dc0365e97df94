/** The two sides of the wafer. No via joins them: a signal crosses in a bridge, or in a pin that lies on both. */

import type { Design } from "./design";
import { InputError } from "./finding";
import { IO_PIN_OWNER } from "./layout";
import { isSupply, type Library, type Macro, type MacroPin } from "./library";
import { findLayer } from "./lookup";
import { driverOf } from "./net-driver";
import { NONE } from "./table";

/** Bits: a pin on both sides has both. */
export const Side = { Front: 1, Back: 2, Both: 3 } as const;
export const SIDES = [Side.Front, Side.Back];

export function hasBackLayers({ layers }: Library): boolean {
  return layers.some(({ type, backside }) => backside && type === "routing");
}

export function layersOfSide({ layers }: Library, side: number): number[] {
  return [...layers.keys()].filter((layer) => layers[layer].backside === (side === Side.Back));
}

/** A LEF that lists the back layers before the front ones lists them from the outside in. */
export function backComesFirst({ layers }: Library): boolean {
  return layers.find(({ type }) => type === "routing")?.backside ?? false;
}

/** For LEFs that do not say so themselves. A cut layer between two of the named ones lies on the back too. */
export function withBackside(design: Design, names: string[] = []): Design {
  if (names.length === 0) return design;
  const { library } = design;
  const named = names.map((name) => findLayer(library, name));
  if (named.includes(NONE))
    throw new InputError(`"backside" names ${names[named.indexOf(NONE)]}, which no LEF defines.`);
  const liesBetween = (layer: number): boolean => named.includes(layer - 1) && named.includes(layer + 1);
  const layers = library.layers.map((own, layer) =>
    named.includes(layer) || (own.type === "cut" && liesBetween(layer)) ? { ...own, backside: true } : own,
  );
  return { ...design, library: { ...library, layers } };
}

function sidesOfLayers({ layers }: Library, ofShapes: Int16Array): number {
  const sideOf = (layer: number): number =>
    layers[layer]?.type !== "routing" ? 0 : layers[layer].backside ? Side.Back : Side.Front;
  return ofShapes.reduce((sides, layer) => sides | sideOf(layer), 0);
}

/** Zero for a pin without metal. */
export function pinSides(library: Library, { shapes: { first, count } }: MacroPin): number {
  return sidesOfLayers(library, library.shapes.layer.subarray(first, first + count));
}

/** A bridge has two signal pins, one on each side, and passes the signal either way. Gives the front's, then the back's. */
export function bridgePins(library: Library, macro: Macro): [number, number] | undefined {
  const signals = [...macro.pins.keys()].filter((pin) => !isSupply(macro.pins[pin].use));
  if (signals.length !== 2) return undefined;
  const [front, back] = SIDES.map((side) => signals.find((pin) => pinSides(library, macro.pins[pin]) === side));
  return front === undefined || back === undefined ? undefined : [front, back];
}

/** The components that are bridges. */
export function bridgesOf({ library, components }: Design): number[] {
  if (!hasBackLayers(library)) return [];
  const isBridge = library.macros.map((macro) => bridgePins(library, macro) !== undefined);
  return Array.from(components.master.keys()).filter((component) => isBridge[components.master[component]]);
}

/** Whether any pin of a signal has metal on the back, wanted or not. */
export function hasBackPins(design: Design): boolean {
  const isBack = (sides: number, terminal: number): boolean =>
    sides !== Side.Front && !isSupply(design.nets.use[design.terminals.net[terminal]]);
  return hasBackLayers(design.library) && terminalSides(design).some(isBack);
}

/** Where each terminal has metal. One without any counts as in front. */
export function terminalSides({ library, terminals, components, ioPins, ioPinShapes }: Design): Uint8Array {
  const ofMaster: number[][] = new Array(library.macros.length);
  return new Uint8Array(terminals.count).map((_, terminal) => {
    const [component, pin] = [terminals.component[terminal], terminals.pin[terminal]];
    if (pin === NONE || (component < 0 && component !== IO_PIN_OWNER)) return Side.Front;
    if (component === IO_PIN_OWNER) {
      const first = ioPins.firstShape[pin];
      return sidesOfLayers(library, ioPinShapes.layer.subarray(first, first + ioPins.shapeCount[pin])) || Side.Front;
    }
    const master = components.master[component];
    return (ofMaster[master] ??= library.macros[master].pins.map((own) => pinSides(library, own)))[pin] || Side.Front;
  });
}

export interface SideUse {
  /** By terminal: the sides on which wires must reach it. */
  ofTerminal: Uint8Array;
  /** Nets with pins on each side alone, and nothing that joins the sides. */
  uncrossable: number[];
}

/**
 * A net keeps to one side if it can, and to the front if it may choose. One that needs both crosses in its bridges, or
 * else in one pin that lies on both sides: its driver, if that does. Undefined where no signal needs the back.
 */
export function sideUse(design: Design): SideUse | undefined {
  if (!hasBackLayers(design.library)) return undefined;
  const { nets, terminals } = design;
  const ofTerminal = terminalSides(design);
  const bridges = new Set(bridgesOf(design));
  const uncrossable: number[] = [];
  let usesBack = false;
  for (let net = 0; net < nets.count; net++) {
    const first = nets.firstTerminal[net];
    const own = ofTerminal.subarray(first, first + nets.terminalCount[net]);
    if (isSupply(nets.use[net])) own.fill(Side.Front);
    const [needsFront, needsBack] = SIDES.map((side) => own.includes(side));
    const owners = terminals.component.subarray(first, first + own.length).filter((owner) => bridges.has(owner));
    let crossing = NONE;
    if (needsFront && needsBack && new Set(owners).size === owners.length) {
      const driver = driverOf(design, net) - first;
      crossing = own[driver] === Side.Both ? driver : own.indexOf(Side.Both);
      if (crossing === NONE) uncrossable.push(net);
    }
    const usual = needsBack && !needsFront ? Side.Back : Side.Front;
    own.forEach((sides, at) => sides === Side.Both && at !== crossing && (own[at] = usual));
    usesBack ||= needsBack;
  }
  return usesBack ? { ofTerminal, uncrossable } : undefined;
}
