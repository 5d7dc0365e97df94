/** What pin access needs of a technology: for each routing layer, its tracks and the vias that lead up from it. */

import type { Design } from "../design/design";
import type { Box } from "../design/geometry";
import type { Layer, Library } from "../design/library";
import { shapeBox } from "../design/placed-shapes";
import { requiredSpacingDbu, widthOf } from "../design/spacing";
import { backComesFirst, layersOfSide, Side, SIDES } from "../design/sides";
import { NONE } from "../design/table";
import { layerDirection, layerTracks, type TrackLines } from "../design/tracks";

export interface LayerShape extends Box {
  layer: number;
}

export interface AccessVia {
  /** An index into the library's vias. */
  via: number;
  /** About the via's origin. */
  shapes: LayerShape[];
}

export interface AccessLayer {
  layer: number;
  rules: Layer;
  isVertical: boolean;
  /** In the layer's direction. */
  tracks: TrackLines[];
  pitchDbu: number;
  /** With one cut each, the most compact first. */
  viasUp: AccessVia[];
  above?: AccessLayer;
}

export interface AccessTechnology {
  library: Library;
  /** By library layer; undefined where that is no routing layer. */
  layers: (AccessLayer | undefined)[];
  gridDbu: number;
  /** By library layer: two vias up from it whose origins are further apart than this cannot clash. */
  viaReachDbu: number[];
}

const MOST_VIAS_TRIED = 6;

export function accessTechnology(design: Design): AccessTechnology {
  const { library } = design;
  const layers = library.layers.map((rules, layer): AccessLayer | undefined => {
    if (rules.type !== "routing") return undefined;
    const isVertical = layerDirection(library, layer) === "vertical";
    const { lines } = layerTracks(design, layer);
    const tracks = lines.length > 0 ? lines : pitchLines(rules, isVertical);
    const tracksPerDbu = tracks.reduce((sum, { step }) => sum + (step > 0 ? 1 / step : 0), 0);
    return { layer, rules, isVertical, tracks, pitchDbu: 1 / tracksPerDbu, viasUp: [] };
  });
  for (const side of SIDES) {
    const stack = layersOfSide(library, side).flatMap((layer) => layers[layer] ?? []);
    // On the back too, up is away from the devices.
    if (side === Side.Back && backComesFirst(library)) stack.reverse();
    stack.forEach((layer, level) => {
      if (!Number.isFinite(layer.pitchDbu)) layer.pitchDbu = 2 * layer.rules.widthDbu || 1;
      layer.above = stack.at(level + 1);
      if (layer.above) layer.viasUp = viasBetween(library, layer, layer.above);
    });
  }
  const reachOf = ({ layer, x0, y0, x1, y1 }: LayerShape): number =>
    2 * Math.max(-x0, -y0, x1, y1) + requiredSpacingDbu(library.layers[layer], widthOf({ x0, y0, x1, y1 }), Infinity);
  const viaReachDbu = layers.map((layer) =>
    Math.max(0, ...(layer?.viasUp ?? []).flatMap(({ shapes }) => shapes.map(reachOf))),
  );
  return {
    library,
    layers,
    viaReachDbu,
    gridDbu: Math.max(1, Math.round(library.manufacturingGridUm * design.dbuPerMicron)),
  };
}

/** For a library on its own, whose cells are taken to lie at the origin. */
function pitchLines({ pitchXDbu, pitchYDbu, offsetXDbu, offsetYDbu }: Layer, isVertical: boolean): TrackLines[] {
  const [step, offset] = isVertical ? [pitchXDbu, offsetXDbu] : [pitchYDbu, offsetYDbu];
  return step > 0 ? [{ axis: isVertical ? "x" : "y", origin: offset ?? step >> 1, count: Infinity, step }] : [];
}

function viasBetween(library: Library, below: AccessLayer, above: AccessLayer): AccessVia[] {
  const candidates = library.vias.flatMap(({ bottomLayer, topLayer, cutLayer, isDefault, shapes: range }, via) => {
    if (bottomLayer !== Math.min(below.layer, above.layer) || topLayer !== Math.max(below.layer, above.layer))
      return [];
    const rows = Array.from({ length: range.count }, (_, at) => range.first + at);
    const shapes = rows.map((row) => ({ ...shapeBox(library.shapes, row), layer: library.shapes.layer[row] }));
    const pad = shapes.find(({ layer }) => layer === above.layer);
    if (!pad || shapes.filter(({ layer }) => layer === cutLayer).length > 1) return [];
    const padWidth = above.isVertical ? pad.x1 - pad.x0 : pad.y1 - pad.y0;
    const area = shapes.reduce((sum, { x0, y0, x1, y1 }) => sum + (x1 - x0) * (y1 - y0), 0);
    return [{ via, shapes: shapes.filter(({ layer }) => layer !== NONE), isDefault, padWidth, area }];
  });
  const usual = candidates.some(({ isDefault }) => isDefault) ? candidates.filter((via) => via.isDefault) : candidates;
  return usual
    .sort((a, b) => a.padWidth - b.padWidth || a.area - b.area)
    .slice(0, MOST_VIAS_TRIED)
    .map(({ via, shapes }) => ({ via, shapes }));
}
