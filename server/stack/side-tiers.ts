/** The two sides of a wafer, as the viewer and the output folder take them. */

import type { Crossings, Stack, Tier } from "../../protocol/stack";
import type { Design } from "../design/design";
import { emptyHull, growToInclude } from "../design/geometry";
import { componentBox, isOnDie, visitTerminalShapes } from "../design/placed-shapes";
import type { Guides, Routing } from "../design/routing";
import { type SideView, turnedGuides, turnedRouting } from "../design/side-view";
import { bridgesOf, layersOfSide, Side, SIDES, type SideUse } from "../design/sides";
import { NONE } from "../design/table";
import { tierParts } from "./tiers";

export interface SideResult {
  view: SideView;
  routing?: Routing;
  guides?: Guides;
}

/** `results` has the front's, then the back's. */
export function sideTiers(design: Design, results: SideResult[]): Stack["tiers"] {
  const [front, back] = SIDES.map((side, at): Tier => {
    const { view, routing, guides } = results[at];
    const parts =
      routing && guides && tierParts({ routing: turnedRouting(routing, view), guides: turnedGuides(guides, view) });
    const [name, title] = side === Side.Front ? ["front", "Front side"] : ["back", "Back side"];
    return { name, title, layers: layersOfSide(design.library, side), maps: [], ...parts };
  });
  return [front, back];
}

/** The bridges, and the pins in which a net crosses. */
export function sideCrossings(design: Design, use: SideUse | undefined): Crossings {
  const { terminals } = design;
  const netOfBridge = new Map(bridgesOf(design).map((bridge) => [bridge, NONE]));
  const pins: Crossings["boxes"] = [];
  use?.ofTerminal.forEach((sides, terminal) => {
    const [component, net] = [terminals.component[terminal], terminals.net[terminal]];
    if (sides === Side.Back && netOfBridge.has(component)) netOfBridge.set(component, net);
    if (sides !== Side.Both) return;
    const hull = emptyHull();
    visitTerminalShapes(design, terminal, (_, box) => growToInclude(hull, box));
    if (hull.x0 <= hull.x1) pins.push({ ...hull, net });
  });
  const bridges = [...netOfBridge].flatMap(([bridge, net]) =>
    isOnDie(design, bridge) ? { ...componentBox(design, bridge), net } : [],
  );
  const title =
    pins.length === 0
      ? "Bridges"
      : bridges.length === 0
        ? "Pins used on both sides"
        : "Bridges and pins used on both sides";
  return { title, boxes: [...bridges, ...pins] };
}
