/** What is on show, as it follows from the state. */

import { asPlaced } from "../../server/design/as-placed";
import type { Design } from "../../server/design/design";
import { emptyHull, growToInclude, type Box } from "../../server/design/geometry";
import { PlacementStatus } from "../../server/design/layout";
import { componentBox, isOnDie } from "../../server/design/placed-shapes";
import { chosenMap, type ShownMap } from "../model/heat-maps";
import { specimenDesign } from "../model/specimen";
import { NO_MARKERS, picturedTiers, shownStack, stateOfTier } from "../model/tiers";
import { store, type State } from "../state";
import { derived, derivedResults } from "../store";

/** Its design is the one that is drawn: a lone macro, or the layout with its cells where a job has put them. */
export interface Scene extends State {
  design: Design;
  map?: ShownMap;
  /** Of a stack, the one that this scene shows, and its layers if it has not all. */
  tier: number;
  tierLayers?: number[];
}

type Loaded = State & { design: Design };

export function sceneOf(state: State, tier = state.activeTier): Scene | undefined {
  derivedResults.most = picturedTiers(state).length;
  return sceneOfTier({ whole: state, tier: shownStack(state) ? tier : 0 });
}

const sceneOfTier = derived(
  ({ whole, tier }: { whole: State; tier: number }) => [whole, tier],
  ({ whole, tier }): Scene | undefined => {
    if (!whole.design) return undefined;
    const state = { ...whole, ...stateOfTier(whole, tier), tier };
    const loaded = state as Loaded;
    const specimen = stagedSpecimen(loaded);
    if (specimen) return { ...state, design: specimen, result: undefined, comparison: undefined, markers: NO_MARKERS };
    return { ...state, design: placedDesign(loaded), map: chosenMap(state) };
  },
);

export function currentScene(): Scene | undefined {
  return sceneOf(store.value);
}

const stagedSpecimen = derived(
  ({ design, specimen }: Loaded) => [design, specimen?.kind, specimen?.name],
  ({ design, specimen }) => specimen && specimenDesign(design, specimen),
);

const placedDesign = derived(
  ({ design, livePositions, result }: Loaded) => [design, livePositions, result?.placement],
  ({ design, livePositions, result }): Design => {
    const { components } = design;
    if (livePositions?.x.length === components.count) {
      const status = components.status.map((own) => own || PlacementStatus.Placed);
      return { ...design, components: { ...components, ...livePositions, status } };
    }
    const placement = result?.placement;
    const fits =
      placement?.x.length === components.count && placement.ioPins.every(({ ioPin }) => ioPin < design.ioPins.count);
    return fits ? asPlaced(design, placement) : design;
  },
);

/** The die, or where the DEF states none, the box about its cells. */
export const extentOf = derived(
  (design: Design) => [design],
  (design): Box => {
    if (design.die.x1 > design.die.x0) return design.die;
    const hull = emptyHull();
    for (let component = 0; component < design.components.count; component++) {
      if (isOnDie(design, component)) growToInclude(hull, componentBox(design, component));
    }
    return hull.x0 < hull.x1 ? hull : { x0: 0, y0: 0, x1: design.dbuPerMicron, y1: design.dbuPerMicron };
  },
);

const HEIGHT_SAMPLES = 101;

/** The height of a usual cell, by which levels of detail are judged. */
export const cellHeightOf = derived(
  (design: Design) => [design.components.master, design.library],
  (design): number => {
    const { components, library, rows } = design;
    const heights: number[] = [];
    for (let at = 0; at < components.count; at += Math.ceil(components.count / HEIGHT_SAMPLES)) {
      const height = library.macros[components.master[at]]?.heightDbu;
      if (height) heights.push(height);
    }
    const median = heights.sort((a, b) => a - b)[heights.length >> 1];
    return median ?? (library.sites[rows[0]?.site]?.heightDbu || design.dbuPerMicron);
  },
);
