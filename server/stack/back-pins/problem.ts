/** The choice among pin-side variants, as nets with sinks that may change sides and cells that decide for their sinks. */

import type { Design } from "../../design/design";
import { isSupply, type Library, PinDirection } from "../../design/library";
import { findDefinition } from "../../design/lookup";
import { driverOf } from "../../design/net-driver";
import { terminalCentres } from "../../design/pin-centres";
import { pinSides, Side, terminalSides } from "../../design/sides";
import { NONE } from "../../design/table";
import { equivalentMasters } from "../../refine/methods/in-route/equivalents";
import { halfPerimeter, hullOfPoints } from "../side-loads";

export interface Sink {
  x: number;
  y: number;
  /** As in `Side`. */
  side: number;
  net: SidedNet;
}

export interface SidedNet {
  driver: { x: number; y: number };
  sinks: Sink[];
  lengthDbu: number;
  /** The side that pins which cannot change ask for, if any do. */
  heldSide?: number;
  /** Its driver is on that side alone, so it cannot be split. */
  isBound: boolean;
  plannedSide: number;
}

export interface Variant {
  master: number;
  /** Input for input with the cell's. */
  sides: number[];
}

export interface VariantCell {
  component: number;
  inputs: Sink[];
  variants: Variant[];
  chosen: Variant;
}

export interface VariantProblem {
  nets: SidedNet[];
  cells: VariantCell[];
}

/** For each master, its equivalents that have every output on both sides, itself among them if it has. */
export function variantsOfMasters(library: Library, table: string): number[][] {
  const isVariant = library.macros.map(({ pins }) => {
    const signals = pins.filter(({ use }) => !isSupply(use));
    const isDual = signals.every((pin) => pin.direction === PinDirection.Input || pinSides(library, pin) === Side.Both);
    return signals.length > 0 && isDual;
  });
  const lists = equivalentMasters(library, table).map((others, master) =>
    [master, ...others].filter((own) => isVariant[own]),
  );
  const usesBack = (master: number): boolean =>
    library.macros[master].pins.some((pin) => !isSupply(pin.use) && pinSides(library, pin) & Side.Back);
  return lists.map((list) => (list.some(usesBack) ? list : []));
}

export function buildVariantProblem(design: Design, table: string): VariantProblem {
  const { library, components, terminals, nets } = design;
  const variantsOfMaster = variantsOfMasters(library, table);
  const { x, y } = terminalCentres(design);
  const givenSides = terminalSides(design);
  const parts = new Map<number, { inputs: Sink[]; pins: number[]; outputs: { net: SidedNet; side: number }[] }>();
  const partsOf = (terminal: number): ReturnType<typeof parts.get> => {
    const component = terminals.component[terminal];
    if (component < 0 || variantsOfMaster[components.master[component]].length === 0) return undefined;
    return parts.get(component) ?? parts.set(component, { inputs: [], pins: [], outputs: [] }).get(component);
  };
  const sided: SidedNet[] = [];
  for (let row = 0; row < nets.count; row++) {
    const own = Array.from({ length: nets.terminalCount[row] }, (_, at) => nets.firstTerminal[row] + at).filter(
      (at) => !Number.isNaN(x[at]),
    );
    if (isSupply(nets.use[row]) || own.length < 2) continue;
    const points = own.map((at) => ({ x: x[at], y: y[at] }));
    const driver = own.includes(driverOf(design, row)) ? driverOf(design, row) : own[0];
    const net: SidedNet = {
      driver: points[own.indexOf(driver)],
      sinks: [],
      lengthDbu: halfPerimeter(hullOfPoints(points)),
      isBound: false,
      plannedSide: Side.Front,
    };
    for (const terminal of own) {
      const cell = partsOf(terminal);
      const pin = terminals.pin[terminal];
      const isInput =
        cell &&
        library.macros[components.master[terminals.component[terminal]]].pins[pin].direction === PinDirection.Input;
      const sink = { x: x[terminal], y: y[terminal], side: cell && !isInput ? Side.Both : givenSides[terminal], net };
      if (isInput) {
        cell.inputs.push(sink);
        cell.pins.push(pin);
      } else if (cell) cell.outputs.push({ net, side: givenSides[terminal] });
      else if (sink.side !== Side.Both) net.heldSide ??= sink.side;
      if (terminal !== driver || isInput) net.sinks.push(sink);
      if (terminal === driver && (isInput || sink.side !== Side.Both))
        bind(net, sink.side === Side.Back ? Side.Back : Side.Front);
    }
    sided.push(net);
  }

  const cells = Array.from(parts, ([component, { inputs, pins, outputs }]) => {
    const master = components.master[component];
    const variantOf = (other: number): Variant => {
      const { pins: own } = library.macros[other];
      const pinOf = (pin: number): number => findDefinition(own, library.macros[master].pins[pin].name);
      return { master: other, sides: pins.map((pin) => pinSides(library, own[pinOf(pin)]) || Side.Front) };
    };
    return { component, inputs, outputs, variants: variantsOfMaster[master].map(variantOf), chosen: variantOf(master) };
  });
  // A cell with no variant that suits its bound nets keeps its master, whose outputs may then bind more nets.
  for (let hasBound = true; hasBound;) {
    hasBound = false;
    for (const cell of cells.filter(({ variants }) => variants.length > 0)) {
      cell.variants = cell.variants.filter(({ sides }) =>
        cell.inputs.every(({ net }, at) => !net.isBound || sides[at] & (net.heldSide ?? NONE)),
      );
      if (cell.variants.length > 0) continue;
      for (const { net, side } of cell.inputs) if (side !== Side.Both) net.heldSide ??= side;
      for (const { net, side } of cell.outputs) if (side !== Side.Both) hasBound = bind(net, side) || hasBound;
    }
  }
  return { nets: sided, cells: cells.filter(({ variants }) => variants.length > 0) };
}

/** Says whether that is news. */
function bind(net: SidedNet, side: number): boolean {
  if (net.isBound) return false;
  [net.isBound, net.heldSide] = [true, side];
  return true;
}

export function choose(cell: VariantCell, variant: Variant): void {
  cell.chosen = variant;
  cell.inputs.forEach((sink, at) => (sink.side = variant.sides[at]));
}

export function isSplit({ sinks }: SidedNet): boolean {
  return sinks.some(({ side }) => side === Side.Front) && sinks.some(({ side }) => side === Side.Back);
}

/** The half perimeter of the driver with the front's sinks, plus that with the back's. Sinks on both sides go as routing takes them. */
export function doubleSideLength(net: SidedNet): number {
  if (!isSplit(net)) return net.lengthDbu;
  const partOf = (isBack: boolean): number =>
    halfPerimeter(hullOfPoints([net.driver, ...net.sinks.filter(({ side }) => (side === Side.Back) === isBack)]));
  return partOf(false) + partOf(true);
}

export function totalLength({ nets }: VariantProblem): number {
  return nets.reduce((sum, net) => sum + doubleSideLength(net), 0);
}
