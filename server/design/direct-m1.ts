/** Direct vertical M1 routes: one M1 wire that joins pins in different rows. */

import type { Design } from "./design";
import { boxesTouch, emptyHull, growToInclude, type Box } from "./geometry";
import { groupBy } from "./group-by";
import type { NetBox } from "./highlights";
import { isSupply, type Library } from "./library";
import { visitTerminalShapes, wireBox } from "./placed-shapes";
import { NONE } from "./table";
import { layerDirection } from "./tracks";

export interface LowMetals {
  /** Where most of the standard cells' signal pins are. */
  pinLayer: number;
  /** The pins' layer, or the next above it if that is an M0. */
  m1: number;
}

const FIRST_METAL = /^(m|met|metal)_?1(?!\d)/i;

/** Undefined for a library without standard cells. */
export function lowMetalsOf(library: Library): LowMetals | undefined {
  const { macros, layers, shapes } = library;
  const pins = macros.flatMap((macro) => (macro.class === "core" ? macro.pins : []));
  const pinLayers = pins.flatMap(({ use, shapes: { first, count } }) =>
    isSupply(use) ? [] : [...new Set(shapes.layer.subarray(first, first + count))],
  );
  const uses = [...groupBy(pinLayers, (layer) => layer)].filter(
    ([layer]) => layers[layer]?.type === "routing" && !layers[layer].backside,
  );
  if (uses.length === 0) return undefined;
  const [[pinLayer]] = uses.sort((a, b) => b[1].length - a[1].length);
  const above = routingLayerAbove(library, pinLayer);
  const isM0 = layerDirection(library, pinLayer) === "horizontal" && !FIRST_METAL.test(layers[pinLayer].name);
  return { pinLayer, m1: isM0 && above !== NONE ? above : pinLayer };
}

export function routingLayerAbove({ layers }: Library, layer: number): number {
  return layers.findIndex(({ type }, other) => other > layer && type === "routing");
}

/** The metal of each such route in NETS. */
export function directM1Routes(design: Design): NetBox[] {
  const { wires, nets, terminals, components } = design;
  const metals = wires.count > 0 ? lowMetalsOf(design.library) : undefined;
  if (!metals) return [];
  const isUpright = (row: number): boolean => wires.layer[row] === metals.m1 && wires.x0[row] === wires.x1[row];
  const rowsOfNet = groupBy([...wires.net.keys()].filter(isUpright), (row) => wires.net[row]);
  return [...rowsOfNet].flatMap(([net, rows]) => {
    const pins: { rowY: number; box: Box }[] = [];
    for (let terminal = nets.firstTerminal[net]; terminals.net[terminal] === net; terminal++) {
      const rowY = components.y[terminals.component[terminal]];
      visitTerminalShapes(design, terminal, (layer, box) => {
        if (layer === metals.pinLayer && terminals.component[terminal] >= 0) pins.push({ rowY, box: { ...box } });
      });
    }
    const joinsRows = (wire: Box): boolean =>
      new Set(pins.filter(({ box }) => boxesTouch(box, wire)).map(({ rowY }) => rowY)).size > 1;
    const segments = joinedEndToEnd(rows.map((row) => wireBox(design, design, row)));
    return segments.filter(joinsRows).map((box) => ({ ...box, net, layer: metals.m1 }));
  });
}

/** A router may write one straight wire in several pieces. */
function joinedEndToEnd(pieces: Box[]): Box[] {
  const joined: Box[] = [];
  for (const piece of pieces.sort((a, b) => a.x0 - b.x0 || a.y0 - b.y0)) {
    const last = joined.at(-1);
    if (last?.x0 !== piece.x0 || last.y1 < piece.y0) joined.push(emptyHull());
    growToInclude(joined[joined.length - 1], piece);
  }
  return joined;
}
