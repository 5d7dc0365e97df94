/** `report.json`. Scripts depend on these fields: add to them, and never rename or remove one. */

import type { Severity } from "../server/design/finding";
import type { StackFigures } from "./stack";
import type { TimingFigures } from "./timing";

export const REPORT_VERSION = 1;

export interface Report {
  version: number;
  command: string;
  method: string;
  backend: "gpu" | "cpu";
  /** Wall time by stage, with `load` and `total` among them. */
  seconds: Record<string, number>;
  /** The largest resident size of the process that ran the job. */
  peakMemoryMb?: number;
  /** The files that were read, in order. */
  files: string[];
  /** The files that were written, relative to the output folder. */
  outputs?: string[];
  design: { name: string; components: number; nets: number };
  /** The kinds of stand-in library that the result rests on. Absent for a real library. */
  standIn?: string[];
  /** What the user should know about how the result was reached, a sentence each. */
  notes: string[];
  diagnostics: ReportDiagnostic[];
  placement?: PlacementFigures;
  routing?: RoutingFigures;
  timing?: TimingFigures;
  contest?: ContestFigures;
  detail?: DetailFigures;
  fix?: FixFigures;
  stack?: StackFigures;
  hotspots?: Hotspot[];
  /** What `risk` is: a trained model's probability of a violation, or a rank by overflow. */
  riskModel?: "predicted" | "overflow";
  comparison?: ComparisonFigures;
  /** A method's own counts of work and of effect, such as batches or iterations. */
  statistics?: Record<string, number>;
}

export interface ReportDiagnostic extends ReportLocation {
  code: string;
  severity: Severity;
  related?: ReportLocation[];
}

export interface ReportLocation {
  file: string;
  /** One-based. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  message: string;
}

export interface PlacementFigures {
  hpwlUm: number;
  /** What stands for microns, where the input has none. */
  unit?: string;
}

export interface RoutingFigures {
  /** From GCell centre to GCell centre. Contest files have no microns, so for them it is in their own unit. */
  wirelengthUm: number;
  /** Layer changes, pin access included. */
  vias: number;
  /** Tracks of wire beyond capacity, summed over all GCell edges. */
  overflow: number;
}

/** The ISPD 2024 contest's score, which is the sum of the three weighted costs. */
export interface ContestFigures {
  score: number;
  wireCost: number;
  viaCost: number;
  overflowCost: number;
  /** The part of `overflowCost` that unused edges without capacity add. */
  idleEdgeCost: number;
}

/** What the detailed router made. */
export interface RoutedFigures {
  wirelengthUm: number;
  vias: number;
  wirelengthUmByLayer: Record<string, number>;
  viasByLayer: Record<string, number>;
  /** After each pass. The last is the rule checker's count; early ones are the router's own, rougher one. */
  violationsByPass: number[];
  /** Violations were left when the passes or the effort ran out, so more of either might clear them. */
  isCutShort?: boolean;
}

export interface DetailFigures extends Partial<RoutedFigures> {
  /** Along the centre lines of the wires in NETS. */
  wirelengthUm: number;
  vias: number;
  /** Those that the wiring of NETS has a part in, opens included: the entries of violations.rpt. */
  violations: number;
  /** Nets whose pins are not all joined. */
  unrouted: number;
  /** Those of `violations` that no given report holds. */
  newViolations: number;
  /** Among cells, special wiring and IO pins alone. They are not counted in `violations`. */
  fixedViolations: number;
  violationsByRule: Record<string, number>;
  uncheckedRules: string[];
  /** Of the detailed router: the names of the nets that are left open, and of those that have a violation. */
  failedNets?: string[];
  violatingNets?: string[];
  /** Where only a box was asked for: the window about it that was routed, as x0, y0, x1, y1 in microns. */
  window?: [number, number, number, number];
}

/** What `routelens fix` did. The report's other figures and its hotspots are those after the change. */
export interface FixFigures {
  movedCells: string[];
  /** Both are absent where there was no hotspot. Critical nets are counted as far as the timing was known. */
  movableCells?: number;
  criticalNets?: number;
  before: FixState;
  after: FixState;
  /** Those that there were before, the worst first; or the one box that was asked for. */
  hotspots: FixedHotspot[];
}

export interface FixState extends RoutingFigures {
  hotspots: number;
  /** A prediction: the sum over all tiles of -ln(1 - risk). */
  expectedViolations: number;
  hpwlUm: number;
}

export interface FixedHotspot {
  box: Hotspot["box"];
  outcome: "cleared" | "eased" | "unchanged" | "refused" | "beyond-placement" | "not-hot";
  /** The worst tile's risk, and the expected violations plus the tracks that are short. */
  before: { risk: number; trouble: number };
  after: { risk: number; trouble: number };
  movedCells: number;
  /** Why it is not cleared, and what would help. */
  reason?: string;
  advice?: string;
}

/** What `routelens compare` found. Cells and nets are listed by name, all of them. */
export interface ComparisonFigures {
  before: string;
  after: string;
  summary: string;
  /** The name holds the unit, as in "HPWL (µm)". */
  figures: { name: string; before?: number; after?: number }[];
  movedCells: string[];
  addedCells: string[];
  removedCells: string[];
  /** Those whose master differs. */
  resizedCells: string[];
  /** Those that are new, or whose terminals or wiring differ. */
  changedNets: string[];
  removedNets: string[];
}

export interface Hotspot {
  /** x0, y0, x1, y1 in microns. */
  box: [number, number, number, number];
  /** From 0 to 1. Hotspots are listed from the highest risk down. */
  risk: number;
  /** Where violations are likeliest, and of what kind. Both are judged by rule from the routing, not by the model. */
  layer: string;
  kind: "shorts" | "spacing violations";
  /** Tracks of wire that do not fit in the box. */
  overflowTracks: number;
  /** A sentence each, the weightiest first. */
  causes: string[];
  /** What to try, a sentence each. */
  advice: string[];
  /** Names, the most to blame first. `netCount` and `cellCount` tell whether the lists were cut short. */
  nets: string[];
  netCount: number;
  cells: string[];
  cellCount: number;
  /** A waiver covers it. */
  waived?: boolean;
}
