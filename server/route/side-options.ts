/** The router's options for one side of the wafer. Both sides have the same GCells. */

import type { Design } from "../design/design";
import { findLayer } from "../design/lookup";
import { NONE } from "../design/table";
import { buildRoutingGrid, PITCHES_PER_GCELL } from "./from-design/routing-grid";
import type { ProblemOptions } from "./options";

/** Both designs are views of a side. */
export function optionsOfSides<Options extends ProblemOptions>(
  options: Options,
  front: Design,
  back: Design,
): Options[] {
  const ofFront = withOwnAdjustments(options, front);
  const gcellDbu =
    options.gcellDbu ??
    (front.gcellGrids.length > 0
      ? undefined
      : PITCHES_PER_GCELL * buildRoutingGrid(front, ofFront, () => undefined).pitchDbu);
  return [
    ofFront,
    { ...withOwnAdjustments(options, back), layers: options.backLayers, clockLayers: undefined, gcellDbu },
  ];
}

/** A name that no LEF defines stays, so that it is reported. */
function withOwnAdjustments<Options extends ProblemOptions>(options: Options, { library }: Design): Options {
  const isOwn = (entry: string): boolean => {
    const layer = findLayer(library, /([^\s:=]+)\s*=/.exec(entry)?.[1] ?? "");
    return layer === NONE || library.layers[layer].type === "routing";
  };
  const own = (text: string | undefined, separator: string): string | undefined =>
    text?.split(separator).filter(isOwn).join(separator);
  return { ...options, adjustLayers: own(options.adjustLayers, ","), adjustRegions: own(options.adjustRegions, ";") };
}
