/** Where a design's cells, pins and wiring lie on the die. Visitors get one box that is reused: copy it to keep it. */

import type { Design } from "./design";
import {
  createBox,
  growToInclude,
  Orientation,
  placementTransform,
  swapsAxes,
  transformBox,
  type Box,
  type Transform,
} from "./geometry";
import { IO_PIN_OWNER, PlacementStatus, type NetSection, type PlacedVias, type Shapes } from "./layout";
import type { Library } from "./library";
import { NONE, type RowRange } from "./table";

export type ShapeVisitor = (layer: number, box: Box) => void;

/** Beyond this, `visitWiring` takes the cuts of a via together. */
const MOST_VIA_SHAPES = 8;
const scratch = createBox();

/** Whether a component has both a master and a place, and therefore geometry. */
export function isOnDie({ components }: Design, component: number): boolean {
  return components.master[component] !== NONE && components.status[component] !== PlacementStatus.Unplaced;
}

export function componentBox({ components, library }: Design, component: number, out = createBox()): Box {
  const { widthDbu, heightDbu } = library.macros[components.master[component]];
  const swapped = swapsAxes(components.orientation[component]);
  out.x0 = components.x[component];
  out.y0 = components.y[component];
  out.x1 = out.x0 + (swapped ? heightDbu : widthDbu);
  out.y1 = out.y0 + (swapped ? widthDbu : heightDbu);
  return out;
}

export function componentTransform({ components, library }: Design, component: number): Transform {
  const { widthDbu, heightDbu } = library.macros[components.master[component]];
  const { x, y, orientation } = components;
  return placementTransform(x[component], y[component], orientation[component], widthDbu, heightDbu);
}

/** Shapes on undefined layers are passed over, here and below. */
export function visitLibraryShapes({ shapes }: Library, range: RowRange, at: Transform, visit: ShapeVisitor): void {
  for (let row = range.first; row < range.first + range.count; row++) {
    if (shapes.layer[row] === NONE) continue;
    visit(shapes.layer[row], transformBox(at, shapes.x0[row], shapes.y0[row], shapes.x1[row], shapes.y1[row], scratch));
  }
}

/** Visits nothing for a terminal that is unplaced or not defined. */
export function visitTerminalShapes(design: Design, terminal: number, visit: ShapeVisitor): void {
  const component = design.terminals.component[terminal];
  const pin = design.terminals.pin[terminal];
  if (pin === NONE) return;
  if (component === IO_PIN_OWNER) visitIoPinShapes(design, pin, visit);
  else if (component >= 0 && isOnDie(design, component)) {
    const { shapes } = design.library.macros[design.components.master[component]].pins[pin];
    visitLibraryShapes(design.library, shapes, componentTransform(design, component), visit);
  }
}

export function visitIoPinShapes({ ioPins, ioPinShapes }: Design, ioPin: number, visit: ShapeVisitor): void {
  if (ioPins.status[ioPin] === PlacementStatus.Unplaced) return;
  const first = ioPins.firstShape[ioPin];
  for (let row = first; row < first + ioPins.shapeCount[ioPin]; row++) {
    if (ioPinShapes.layer[row] !== NONE) visit(ioPinShapes.layer[row], shapeBox(ioPinShapes, row, scratch));
  }
}

export function visitViaShapes({ library }: Design, vias: PlacedVias, row: number, visit: ShapeVisitor): void {
  if (vias.via[row] === NONE) return;
  const at = { orientation: vias.orientation[row], dx: vias.x[row], dy: vias.y[row] };
  visitLibraryShapes(library, library.vias[vias.via[row]].shapes, at, visit);
}

export function shapeBox(shapes: Pick<Shapes, keyof Box>, row: number, out = createBox()): Box {
  out.x0 = shapes.x0[row];
  out.y0 = shapes.y0[row];
  out.x1 = shapes.x1[row];
  out.y1 = shapes.y1[row];
  return out;
}

/** The metal of a wire of `design` or of `design.special`, ends included. A diagonal wire gives its bounding box. */
export function wireBox(design: Design, section: NetSection, wire: number, out = createBox()): Box {
  const { x0, y0, x1, y1, width, extension0, extension1 } = section.wires;
  const half = width[wire] >> 1;
  const usual = section === design.special ? 0 : half;
  const first = extension0[wire] === NONE ? usual : extension0[wire];
  const last = extension1[wire] === NONE ? usual : extension1[wire];
  const horizontal = y0[wire] === y1[wire];
  const vertical = !horizontal && x0[wire] === x1[wire];
  const rising = horizontal ? x0[wire] <= x1[wire] : y0[wire] <= y1[wire];
  const low = rising ? first : last;
  const high = rising ? last : first;
  out.x0 = Math.min(x0[wire], x1[wire]) - (horizontal ? low : half);
  out.x1 = Math.max(x0[wire], x1[wire]) + (horizontal ? high : half);
  out.y0 = Math.min(y0[wire], y1[wire]) - (vertical ? low : half);
  out.y1 = Math.max(y0[wire], y1[wire]) + (vertical ? high : half);
  return out;
}

/** The wires, vias and patches of the nets that are flagged in `nets`, or of all. The visitor is also told the net. */
export function visitWiring(
  design: Design,
  section: NetSection,
  nets: Uint8Array | undefined,
  visit: (layer: number, box: Box, spacingDbu: undefined, net: number) => void,
): void {
  const { wires, placedVias, patches } = section;
  const box = createBox();
  for (let wire = 0; wire < wires.count; wire++) {
    if (wires.layer[wire] === NONE || nets?.[wires.net[wire]] === 0) continue;
    visit(wires.layer[wire], wireBox(design, section, wire, box), undefined, wires.net[wire]);
  }
  let owner = 0;
  const visitViaShape = (layer: number, shape: Box): void => visit(layer, shape, undefined, owner);
  const outlines = design.library.vias.map(({ shapes }) =>
    shapes.count > MOST_VIA_SHAPES ? outlineOfVia(design.library, shapes) : undefined,
  );
  for (let via = 0; via < placedVias.count; via++) {
    owner = placedVias.owner[via];
    if (nets?.[owner] === 0) continue;
    const outline = outlines[placedVias.via[via]];
    if (!outline) {
      visitViaShapes(design, placedVias, via, visitViaShape);
      continue;
    }
    const at = { orientation: placedVias.orientation[via], dx: placedVias.x[via], dy: placedVias.y[via] };
    for (const { layer, x0, y0, x1, y1 } of outline) visitViaShape(layer, transformBox(at, x0, y0, x1, y1, box));
  }
  for (let patch = 0; patch < patches.count; patch++) {
    if (patches.layer[patch] === NONE || nets?.[patches.owner[patch]] === 0) continue;
    visit(patches.layer[patch], shapeBox(patches, patch, box), undefined, patches.owner[patch]);
  }
}

/** A rail's via may have thousands of cuts. No other cut fits among them, so as an obstacle they are one box. */
function outlineOfVia(library: Library, range: RowRange): (Box & { layer: number })[] {
  const outline: (Box & { layer: number })[] = [];
  visitLibraryShapes(library, range, { orientation: Orientation.N, dx: 0, dy: 0 }, (layer, box) => {
    const hull = library.layers[layer].type !== "routing" && outline.find((own) => own.layer === layer);
    if (hull) growToInclude(hull, box);
    else outline.push({ ...box, layer });
  });
  return outline;
}
