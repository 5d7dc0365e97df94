/** Routes both sides of a design globally, to judge a plan. */

import type { Design } from "../design/design";
import { type SideView, sideView } from "../design/side-view";
import { SIDES, sideUse } from "../design/sides";
import { type EngineContext, partOf } from "../engine/context";
import type { ProblemOptions } from "../route/options";
import type { RouteResult } from "../route/router";
import { optionsOfSides } from "../route/side-options";
import { routeAs } from "./tiers";

export type RoutedSide = RouteResult & { view: SideView };

export function viewsOfSides(design: Design): SideView[] {
  const ofTerminal = sideUse(design)?.ofTerminal;
  return SIDES.map((side) => sideView(design, side, ofTerminal));
}

/** The front's result comes first. `frontOf` may change what is routed there. */
export async function routeSides(
  design: Design,
  options: ProblemOptions,
  context: EngineContext,
  frontOf = (front: Design): Design => front,
): Promise<RoutedSide[]> {
  const views = viewsOfSides(design);
  const [ofFront, ofBack] = optionsOfSides(options, views[0].design, views[1].design);
  const front = await routeAs(frontOf(views[0].design), ofFront, partOf(context, 0, 0.7));
  const back = await routeAs(views[1].design, ofBack, partOf(context, 0.7, 1));
  return [front, back].map((result, at) => ({ ...result, view: views[at] }));
}
