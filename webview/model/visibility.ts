/** Which layers and overlays are shown. Each list has its own solo. */

import type { Layer } from "../../server/design/library";
import type { Overlay } from "../overlays/overlay";
import type { Scene } from "../scene/scene";

export function layerId({ name }: Layer): string {
  return `layer ${name}`;
}

/** Wells and implants would only tint the cells, so they are hidden at first, unless a lone macro is on show. */
export function isLayerShown({ design, visibility, solo, specimen, tierLayers }: Scene, index: number): boolean {
  const layer = design.library.layers[index];
  if (!layer) return true;
  if (tierLayers && !tierLayers.includes(index)) return false;
  if (solo.layers) return solo.layers === layerId(layer);
  return visibility[layerId(layer)] ?? (layer.type === "routing" || layer.type === "cut" || specimen !== undefined);
}

export function isOverlayShown({ visibility, solo }: Scene, { id, title, hiddenAtFirst }: Overlay): boolean {
  if (title === undefined) return true;
  if (solo.objects) return solo.objects === id;
  return visibility[id] ?? !hiddenAtFirst;
}
