/** What `routelens stack` gives: a design on two sides of a wafer, two tiers of a folded cell, or two dies. */

import type { Design } from "../server/design/design";
import type { NetBox } from "../server/design/highlights";
import type { Guides, Routing } from "../server/design/routing";
import type { HeatMap } from "./job";

export interface Stack {
  /** What the tiers show, read back from the DEFs that are written. Two tiers may share one. */
  designs: Design[];
  /** The front or the top comes first. */
  tiers: [Tier, Tier];
  crossings: Crossings;
  /** The DEFs, and any LEF that they need beside the inputs. Each is written under its name. */
  files: { name: string; bytes: Uint8Array }[];
}

export interface Tier {
  /** `front`, `back`, `top` or `bottom`. Its guides and maps are written as NAME.guide and maps/NAME-MAP.csv. */
  name: string;
  /** As in "Back side". */
  title: string;
  /** An index into `designs`. Without it, the tier shows the design that the job ran on. */
  design?: number;
  /** The layers that lie on it; all of them if left out. */
  layers?: number[];
  /** Its nets are those of its design. */
  routing?: Routing;
  guides?: Guides;
  maps: HeatMap[];
}

/** The places where a net passes from one tier to the other. Both tiers show them. */
export interface Crossings {
  /** As in "Bridges" or "Bonding terminals". */
  title: string;
  /** `net` is a net of the first tier's design, or NONE. */
  boxes: Omit<NetBox, "layer">[];
}

/** `report.stack`. */
export interface StackFigures {
  /** Over both tiers, in `unit`. The first row of `table` says how it is measured. */
  wirelength: number;
  /** "µm", or what stands for it where the input has none. */
  unit: string;
  /** How many bonding terminals or bridges there are, or whatever else takes a net to the other tier. */
  terminals: number;
  /** What is not real about the technology, in a sentence. It is shown wherever the result is. */
  standIn?: string;
  /** The titles of the table's two columns, such as "One die" and "Two dies". */
  columns: { single: string; stacked: string };
  /** Against the single-sided design. The name holds the unit, as in "Routed wire (µm)". */
  table: { name: string; single?: number; stacked?: number }[];
}

/** A shallow copy without any text. Its designs have no lines either, as they are in no editor. */
export function stackForViewer(stack: Stack): Stack {
  const designs = stack.designs.map((design) => ({
    ...design,
    sources: design.sources.map((source) => ({ ...source, bytes: new Uint8Array(0), lineStarts: new Uint32Array(0) })),
  }));
  return { ...stack, designs, files: [] };
}
