/** All that the viewer knows: what the host has sent, and what the user has chosen. */

import type { HeatMap, JobPreview, JobProgress, JobResult } from "../protocol/job";
import type { Comparison, Marker } from "../protocol/viewer-messages";
import type { Design } from "../server/design/design";
import type { Direction } from "../server/design/geometry";
import type { Specimen } from "./model/specimen";
import type { Thing } from "./model/things";
import type { Point, View } from "./picture/view";
import { Store } from "./store";
import { DEFAULT_THEME, type ScaleName, type Theme } from "./theme";

export interface State extends Choices {
  design?: Design;
  notice?: { text: string; severity: "information" | "error" };
  result?: JobResult;
  outdated: boolean;
  progress?: JobProgress;
  /** The latest that a running job has shown of itself. */
  liveMap?: HeatMap;
  livePositions?: JobPreview["positions"];
  convergence: Pick<JobPreview, "step" | "figures">[];
  markers: Marker[];
  waivers: ReadonlySet<string>;
  comparison?: Comparison;
  /** For a result with two sides, tiers or dies. The active one is the one that the panels describe. */
  stackView: "beside" | "overlaid" | "off";
  activeTier: number;
  theme: Theme;
  /** The macro or via that is drawn in place of the layout. */
  specimen?: Specimen;
  /** The inspector describes the first. */
  selection: Thing[];
  /** Where the heat map was clicked. From afar the tile is what was meant, more than any cell in it. */
  probe?: Point & { fromAfar: boolean };
  /** Where a cell is being dragged to, or has been moved to while the host has yet to answer. */
  ghost?: Ghost;
  rulers: Ruler[];
  /** Present while the ruler is the pointer's tool. It has a start once that was clicked. */
  measuring?: { from?: Point; to?: Point };
  /** The box being dragged out to zoom to. */
  band?: Ruler;
  prompt?: "find" | "position" | "keys";
}

/** The part of the state that outlives the page, when the editor discards a hidden tab. */
export interface Choices {
  /** By the id of an overlay or a layer, where the user has chosen. */
  visibility: Record<string, boolean>;
  solo: { layers?: string; objects?: string };
  colourByHierarchy: boolean;
  heat: HeatChoices;
  tab: Tab;
  panelOpen: boolean;
}

export type Tab = "markers" | "timing" | "layers" | "map" | "run" | "compare" | "stack" | "library";

export interface HeatChoices {
  /** Empty for no map. */
  name: string;
  /** A direction, or the name of one layer. */
  part?: Direction | string;
  /** The theme's own, unless the user has chosen. */
  scale?: ScaleName;
  /** Tiles below this share of the full scale are left clear. */
  threshold: number;
  opacity: number;
}

export interface Ghost extends Point {
  component: number;
  orientation: number;
}

export interface Ruler {
  from: Point;
  to: Point;
}

export const store = new Store<State>({
  outdated: false,
  convergence: [],
  markers: [],
  waivers: new Set(),
  stackView: "beside",
  activeTier: 0,
  theme: DEFAULT_THEME,
  selection: [],
  rulers: [],
  visibility: {},
  solo: {},
  colourByHierarchy: false,
  heat: { name: "congestion", threshold: 0, opacity: 0.8 },
  tab: "markers",
  panelOpen: true,
});

/** These two change on every frame, so they are kept apart from what the panels show. */
export const camera = new Store<View & { fitted: boolean }>({
  x: 0,
  y: 0,
  scale: 1,
  width: 0,
  height: 0,
  fitted: true,
});
export const pointer = new Store<{ at?: Point }>({});
