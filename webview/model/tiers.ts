/** The two sides, tiers or dies of a result, and how they are shown. */

import type { Stack } from "../../protocol/stack";
import type { Design } from "../../server/design/design";
import { findNet } from "../../server/design/lookup";
import { nameOf } from "../../server/design/names";
import { NONE } from "../../server/design/table";
import type { State } from "../state";
import { derived } from "../store";

/** Undefined where there is none, or something else is on show. */
export function shownStack({ result, stackView, specimen, comparison, livePositions }: State): Stack | undefined {
  return stackView === "off" || specimen || comparison || livePositions ? undefined : result?.stack;
}

/** The tiers that have a picture. Two sides of one design that are overlaid need only one. */
export function picturedTiers(state: State): number[] {
  const stack = shownStack(state);
  if (!stack) return [0];
  const [one, other] = stack.tiers;
  return state.stackView === "overlaid" && one.design === other.design ? [state.activeTier] : [0, 1];
}

/** Whether the picture shows a design that a job has made, which has no text in the editor. */
export function showsMadeDesign(state: State): boolean {
  return shownStack(state)?.tiers[state.activeTier].design !== undefined;
}

const resultOfTier = derived(
  ({ result, tier }: Pick<State, "result"> & { tier: number }) => [result, tier],
  ({ result, tier }): State["result"] => {
    const own = result?.stack?.tiers[tier];
    if (!result || !own || (own.design === undefined && tier === 0)) return result;
    return { ...result, routing: own.routing, guides: own.guides, maps: own.maps };
  },
);

/** What differs from the state, as one tier sees it. */
export function stateOfTier(state: State, tier: number): Partial<State> & { tierLayers?: number[] } {
  const stack = shownStack(state);
  if (!stack || !state.design) return {};
  const [own, active] = [tier, state.activeTier].map(
    (at) => stack.designs[stack.tiers[at].design ?? NONE] ?? state.design,
  );
  return {
    design: own,
    result: resultOfTier({ result: state.result, tier }),
    tierLayers: picturedTiers(state).length > 1 ? stack.tiers[tier].layers : undefined,
    ...(own !== state.design && { markers: NO_MARKERS }),
    ...(own !== active && { selection: netsOn({ own, active, selection: state.selection }), probe: undefined }),
  };
}

export const NO_MARKERS: State["markers"] = [];

/** A net that is selected on one die shows on the other too. */
const netsOn = derived(
  ({ own, active, selection }: { own: Design; active: Design } & Pick<State, "selection">) => [own, active, selection],
  ({ own, active, selection }): State["selection"] =>
    selection
      .filter(({ kind }) => kind === "net")
      .map(({ kind, index }) => ({ kind, index: findNet(own, nameOf(active.names, active.nets.name[index])) }))
      .filter(({ index }) => index !== NONE),
);
