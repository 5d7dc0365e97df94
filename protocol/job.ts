/** What a job is asked, what it says while it runs, and what it gives. All of it is plain data. */

import type { Placement } from "../server/design/design";
import type { Finding, Violation } from "../server/design/finding";
import type { Highlights } from "../server/design/highlights";
import type { Guides, Routing, TileGrid } from "../server/design/routing";
import type { TextEdit } from "../server/design/source";
import type { WiringChange } from "../server/design/wiring";
import type { CsvCell } from "./csv";
import type { Report } from "./report";
import type { Stack } from "./stack";
import type { Comparison } from "./viewer-messages";
import type { TimingSlacks } from "./timing";

export type BackendChoice = "auto" | "gpu" | "cpu";

export interface JobSettings {
  /** `analyze`, `route`, `place` and so on. */
  command: string;
  /** `auto` if left out. */
  method?: string;
  /** Checked against the method's schema. */
  options?: Record<string, unknown>;
  backend?: BackendChoice;
  threads?: number;
  seed?: number;
  /** Layers that lie on the back of the wafer, though their LEF does not say so. */
  backside?: string[];
  /** For `drc`: those of the reports that were opened with the design, which are therefore not new. */
  knownViolations?: Violation[];
}

export interface MethodDescription {
  name: string;
  command: string;
  summary: string;
  /** Authors and title. */
  paper?: string;
  /** A JSON Schema of the options, with this method's defaults. */
  options: Record<string, unknown>;
}

export interface JobProgress {
  /** In words, for the user. */
  stage: string;
  /** Of the whole job, from 0 to 1. */
  fraction: number;
}

/** A running job's state, for the live picture and the convergence plot. */
export interface JobPreview {
  step: number;
  /** Named values at this step, such as `hpwlUm` and `overflow`. */
  figures: Record<string, number>;
  map?: HeatMap;
  /** The lower left corners of all components. */
  positions?: { x: Int32Array; y: Int32Array };
}

export interface HeatMap {
  /** Safe as a file name: `congestion`, `hotspots`, `rudy`, `pin-density`, `cell-density` and others. */
  name: string;
  title: string;
  /** What a value means, for the legend. */
  unit: string;
  grid: TileGrid;
  values: Float32Array;
  /** The value at the top of the colour scale. */
  fullScale: number;
}

export interface JobResult {
  report: Report;
  /** The job's own findings, such as hotspots. Their spans refer to the design that it ran on. */
  findings: Finding[];
  maps: HeatMap[];
  routing?: Routing;
  guides?: Guides;
  placement?: Placement;
  /** A change of the DEF that is no placement, such as new wiring, in the order of the text. */
  edits?: TextEdit[];
  /** Before and after, for a job that proposes a change. */
  comparison?: Comparison;
  /** With `report.timing`. */
  slacks?: TimingSlacks;
  /** Further files for the output folder, by name, each in chunks. */
  exports?: Record<string, Uint8Array[]>;
  wiring?: WiringChange;
  highlights?: Highlights;
  /** The two sides, tiers or dies of a design that has them. */
  stack?: Stack;
  /** Each is written as NAME.csv. Its first row names the columns. */
  tables?: { name: string; rows: CsvCell[][] }[];
  /** Of the rule checker: those that the wiring has a part in, and those among fixed shapes. */
  violations?: Violation[];
  fixedViolations?: Violation[];
  /** After an edit: the routing is up to date, but the hotspots are not, and there are no findings or guides, until `update` is called with no design. */
  isProvisional?: boolean;
}

/** Whether it holds a change of the DEF, for the user to apply or to discard. */
export function isProposal(result: JobResult | undefined): boolean {
  // The wiring of a window ends at its edges, so it is only looked at.
  const isRouting = result?.wiring !== undefined && !result.report.detail?.window;
  return isRouting || result?.placement !== undefined || result?.edits !== undefined;
}

/** `outputs` is a folder of all that the command line writes. `lyrdb` and `openroad` hold the hotspots. */
export type ExportFormat = "outputs" | "html" | "guide" | "lyrdb" | "openroad";
