/**
 * The lowest metals of a ClosedM1 or OpenM1 stand-in. Where the pins' layer is vertical it becomes M1, and the rails move
 * up from it. Where it is horizontal it keeps the rails and plays M2, over a new M1, so that no power grid has to turn.
 */

import type { Design } from "../design/design";
import { lowMetalsOf, routingLayerAbove } from "../design/direct-m1";
import { InputError } from "../design/finding";
import { groupBy } from "../design/group-by";
import type { Layer, Library, Site } from "../design/library";
import { findLayer } from "../design/lookup";
import type { Span, TextEdit } from "../design/source";
import { NONE } from "../design/table";
import { layerDirection } from "../design/tracks";
import type { LefText, NewMetal } from "./lef-text";

export interface LowStack {
  site: Site;
  /** The library's own layers: that of the pins as they were, and that of the rails as they will be. */
  pinLayer: Layer;
  railLayer: Layer;
  m1: NewMetal;
  m0?: NewMetal;
}

export function planLowStack({ library }: Design, hasM0: boolean): LowStack {
  const metals = lowMetalsOf(library);
  const site = commonestSite(library);
  if (!metals || !site)
    throw new InputError("The LEFs have no standard cell with a site and a pin on a routing layer.");
  const pinLayer = library.layers[metals.pinLayer];
  if (metals.m1 !== metals.pinLayer)
    throw new InputError(`The pins lie below M1 already, on ${pinLayer.name}: this library needs no stand-in.`);
  const isVertical = layerDirection(library, metals.pinLayer) === "vertical";
  const rails = isVertical ? routingLayerAbove(library, metals.pinLayer) : metals.pinLayer;
  if (rails === NONE || layerDirection(library, rails) !== "horizontal") {
    throw new InputError(`There is no horizontal metal just above ${pinLayer.name} to carry the rails.`);
  }
  const railLayer = library.layers[rails];
  const { widthDbu, spacingDbu } = pinLayer;
  const m1: NewMetal = {
    name: isVertical ? pinLayer.name : freeName(library, "M1V"),
    direction: "vertical",
    pitchDbu: site.widthDbu,
    // Either way the columns of a mirrored cell fall on columns again.
    offsetDbu: hasM0 ? site.widthDbu >> 1 : 0,
    widthDbu,
    spacingDbu: spacingDbu || widthDbu,
  };
  const pitchDbu = railLayer.pitchYDbu || 2 * railLayer.widthDbu;
  const m0: NewMetal = {
    ...m1,
    name: freeName(library, "M0"),
    direction: "horizontal",
    pitchDbu,
    offsetDbu: pitchDbu >> 1,
  };
  return { site, pinLayer, railLayer, m1, m0: hasM0 ? m0 : undefined };
}

/** Adds the new layers and their vias, and puts M1 on the site pitch. */
export function technologyEdits({ library }: Design, { pinLayer, m0, m1 }: LowStack, text: LefText): TextEdit[] {
  const isM1New = m1.name !== pinLayer.name;
  const metals = [...(m0 ? [m0] : []), ...(isM1New ? [m1] : [])];
  const half = m1.widthDbu >> 1;
  const added = metals.map((metal) => {
    const [above, digits] = metal === m0 ? [m1.name, "01"] : [pinLayer.name, "12"];
    const cut = freeName(library, `V${digits}`);
    const shapes = [metal.name, cut, above].map((layer) => ({ layer, x0: -half, y0: -half, x1: half, y1: half }));
    return {
      layers: text.metal(metal) + text.cut(cut, m1.widthDbu, m1.spacingDbu),
      via: text.via(`${cut}_STAND_IN`, shapes),
    };
  });
  const lastLayer = library.layers.findLast(({ span }) => span.file === pinLayer.span.file) ?? pinLayer;
  const at = ({ file }: Span, offset: number): Span => ({ file, start: offset, end: offset });
  const pitch = ({ keyword, span }: Layer["statements"][number]): TextEdit[] => {
    const dbu = { PITCH: m1.pitchDbu, OFFSET: m1.offsetDbu }[keyword];
    return dbu === undefined || isM1New ? [] : [{ span, text: `${keyword} ${text.um(dbu)} ;` }];
  };
  return [
    { span: at(pinLayer.span, pinLayer.span.start), text: added.map(({ layers }) => layers).join("") },
    { span: at(lastLayer.span, lastLayer.span.end), text: added.map(({ via }) => `\n\n${via.trimEnd()}`).join("") },
    ...pinLayer.statements.flatMap(pitch),
  ];
}

/** The heights in a row at which a wire clears the rails, evenly about its middle. */
export function signalTrackYs({ site, railLayer }: LowStack, railWidthDbu: number): number[] {
  const pitchDbu = railLayer.pitchYDbu || 2 * railLayer.widthDbu;
  const marginDbu = (railWidthDbu + railLayer.widthDbu) / 2 + railLayer.spacingDbu;
  const count = 2 * Math.max(1, Math.floor((site.heightDbu / 2 - marginDbu) / pitchDbu + 0.5));
  return Array.from({ length: count }, (_, track) =>
    Math.round((site.heightDbu + (2 * track + 1 - count) * pitchDbu) / 2),
  );
}

export function commonestSite({ macros, sites }: Library): Site | undefined {
  const cells = macros.filter((macro) => macro.class === "core" && macro.site !== NONE);
  const uses = [...groupBy(cells, ({ site }) => site)].sort((a, b) => b[1].length - a[1].length);
  return sites[uses.at(0)?.[0] ?? NONE];
}

export function freeName(library: Library, wanted: string): string {
  return findLayer(library, wanted) === NONE ? wanted : freeName(library, `${wanted}X`);
}
