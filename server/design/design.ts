import type { Layout, Row } from "./layout";
import type { Library } from "./library";
import type { Guides } from "./routing";
import type { SourceFile } from "./source";
import type { TimingFiles } from "./timing-files";

/**
 * A layout linked to its library. It is plain data (objects, arrays and typed arrays; no class, Map or cycle), so it
 * passes between threads and processes and to the viewer as bytes. LEFs loaded alone give one with an empty layout.
 */
export interface Design extends Layout {
  library: Library;
  sources: SourceFile[];
  /** The DEF's index in `sources`, or NONE. */
  defFile: number;
  /** Linked: for each id in `names`, the first component, net and IO pin of that name, or NONE. */
  componentOfName: Int32Array;
  netOfName: Int32Array;
  ioPinOfName: Int32Array;
  /** In a view that has only some of the terminals: how many each net has in the whole design. */
  pinCounts?: Uint32Array;
  /** The guides that were loaded with the design. */
  guides?: Guides;
  /** Present if a source is a Liberty, SDC or SPEF. `timingInputsOf` links them to the design. */
  timingFiles?: TimingFiles;
}

/** New positions for a design's components and IO pins, row for row. */
export interface Placement {
  x: Int32Array;
  y: Int32Array;
  orientation: Uint8Array;
  status: Uint8Array;
  /** Present where some components take another master, which has pins of the same names. */
  master?: Int32Array;
  /** Components that are taken out of the design, in rising order. */
  removed: Int32Array;
  /** IO pins that were given a place: a rectangle on a layer, about a point. */
  ioPins: { ioPin: number; x: number; y: number; layer: number; halfWidth: number; halfHeight: number }[];
  /** Rows that were derived for a design that had none. */
  rows?: Row[];
}
