/**
 * One side of the wafer as an ordinary design, for engines that know of one stack. Its nets are the design's, row for
 * row, with only this side's terminals. The other side's layers are no metal, and its own rise away from the devices.
 */

import type { Design } from "./design";
import { type NetSection, TERMINALS } from "./layout";
import type { Layer, Library } from "./library";
import { GUIDE_BOXES, type Guides, type Routing } from "./routing";
import { backComesFirst, layersOfSide, Side } from "./sides";
import { createTable, firstRowFrom, type Schema, type Table } from "./table";

export interface SideView {
  design: Design;
  /** From a layer of the view to the whole design's, and back again: it is its own inverse. */
  turn(layer: number): number;
}

const viewsOfLibrary = new WeakMap<Library, Library[]>();

/** `ofTerminal` is from `sideUse`. Without it, every terminal is in front. */
export function sideView(design: Design, side: number, ofTerminal?: Uint8Array): SideView {
  const turn = layerTurn(design.library, side);
  const turned = <Shapes extends { layer: Int16Array }>(shapes: Shapes): Shapes =>
    side === Side.Back ? { ...shapes, layer: shapes.layer.map(turn) } : shapes;
  const wiringOf = ({ wires, patches }: NetSection): Partial<NetSection> => ({
    wires: turned(wires),
    patches: turned(patches),
  });
  // What is worked out from a library is kept with it, so the same library must give the same view.
  const libraries = viewsOfLibrary.get(design.library) ?? [];
  viewsOfLibrary.set(design.library, libraries);
  const library = (libraries[side] ??= {
    ...libraryOfSide(design.library, side, turn),
    shapes: turned(design.library.shapes),
  });
  const isOwn = (terminal: number): boolean => ((ofTerminal?.[terminal] ?? Side.Front) & side) !== 0;
  const guides =
    design.guides && chosenGuides(design.guides, (layer) => library.layers[turn(layer)]?.type === "routing");
  const view: Design = {
    ...design,
    ...wiringOf(design),
    ...chosenTerminals(design, isOwn),
    pinCounts: design.nets.terminalCount,
    library,
    special: { ...design.special, ...wiringOf(design.special) },
    tracks: side === Side.Back ? design.tracks.map((own) => ({ ...own, layers: own.layers.map(turn) })) : design.tracks,
    ioPinShapes: turned(design.ioPinShapes),
    blockageShapes: turned(design.blockageShapes),
    fillShapes: turned(design.fillShapes),
    guides: guides && { ...guides, boxes: turned(guides.boxes) },
  };
  return { design: view, turn };
}

function layerTurn(library: Library, side: number): SideView["turn"] {
  const back = layersOfSide(library, Side.Back);
  const turned = Int32Array.from(library.layers.keys());
  if (side === Side.Back && backComesFirst(library))
    back.forEach((layer, at) => (turned[layer] = back[back.length - 1 - at]));
  return (layer) => turned[layer] ?? layer;
}

function libraryOfSide(library: Library, side: number, turn: SideView["turn"]): Library {
  const isTurned = library.layers.some((_, layer) => turn(layer) !== layer);
  const layers = library.layers.map((_, at): Layer => {
    const layer = library.layers[turn(at)];
    if (layer.backside !== (side === Side.Back))
      return { ...layer, type: "masterslice", backside: false, statements: [] };
    const statements = layer.statements.map((own) => (isTurned ? { ...own, words: own.words.map(upsideDown) } : own));
    return { ...layer, backside: false, statements };
  });
  return {
    ...library,
    layers,
    vias: library.vias.map((via) => {
      const [bottomLayer, topLayer] = [via.bottomLayer, via.topLayer].map(turn).sort((a, b) => a - b);
      return { ...via, bottomLayer, topLayer, cutLayer: turn(via.cutLayer) };
    }),
    viaRules: library.viaRules.map((rule) => ({ ...rule, layers: rule.layers.map(turn) })),
    nonDefaultRules: library.nonDefaultRules.map((rule) => ({
      ...rule,
      layers: rule.layers.map((own) => ({ ...own, layer: turn(own.layer) })),
    })),
  };
}

function upsideDown(word: string): string {
  return word === "ABOVE" ? "BELOW" : word === "BELOW" ? "ABOVE" : word;
}

export function chosenTerminals(
  { nets, terminals }: NetSection,
  isChosen: (terminal: number) => boolean,
): Pick<NetSection, "nets" | "terminals"> {
  const rows = Int32Array.from(terminals.net.keys()).filter(isChosen);
  const terminalCount = new Uint32Array(nets.count);
  for (const row of rows) terminalCount[terminals.net[row]]++;
  let first = 0;
  const firstTerminal = terminalCount.map((count) => (first += count) - count);
  return { nets: { ...nets, firstTerminal, terminalCount }, terminals: chosenRows(TERMINALS, terminals, rows) };
}

function chosenGuides({ netStarts, boxes }: Guides, isChosen: (layer: number) => boolean): Guides {
  const rows = Int32Array.from(boxes.layer.keys()).filter((row) => isChosen(boxes.layer[row]));
  return {
    netStarts: netStarts.map((start) => firstRowFrom(rows, start)),
    boxes: chosenRows(GUIDE_BOXES, boxes, rows),
  };
}

function chosenRows<S extends Schema>(schema: S, table: Table<S>, rows: Int32Array): Table<S> {
  const chosen = createTable(schema, rows.length);
  for (const name of Object.keys(schema)) rows.forEach((row, at) => (chosen[name][at] = table[name][row]));
  return chosen;
}

/** A side's result, in the whole design's layers. */
export function turnedRouting({ congestion, routes }: Routing, { turn }: SideView): Routing {
  const layers = congestion.layers.map((own) => ({ ...own, layer: turn(own.layer) }));
  return { routes, congestion: { ...congestion, layers } };
}

export function turnedGuides({ netStarts, boxes }: Guides, { turn }: SideView): Guides {
  return { netStarts, boxes: { ...boxes, layer: boxes.layer.map(turn) } };
}

/** Each net has its boxes from both. */
export function joinedGuides(one: Guides, other: Guides): Guides {
  const netStarts = one.netStarts.map((start, net) => start + other.netStarts[net]);
  const boxes = createTable(GUIDE_BOXES, one.boxes.count + other.boxes.count);
  for (const name of Object.keys(GUIDE_BOXES) as (keyof typeof GUIDE_BOXES)[]) {
    for (let net = 0, at = 0; net + 1 < netStarts.length; net++) {
      for (const part of [one, other]) {
        for (let row = part.netStarts[net]; row < part.netStarts[net + 1]; row++)
          boxes[name][at++] = part.boxes[name][row];
      }
    }
  }
  return { netStarts, boxes };
}
