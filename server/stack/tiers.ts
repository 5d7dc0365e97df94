/** What the methods of `stack` share: each judges its tiers by routing them, and tells the outcome in the same rows. */

import type { RoutingFigures } from "../../protocol/report";
import type { StackFigures, Tier } from "../../protocol/stack";
import { congestionMap } from "../design/congestion-maps";
import type { Design } from "../design/design";
import type { Box } from "../design/geometry";
import type { TileGrid } from "../design/routing";
import type { EngineContext } from "../engine/context";
import { type ProblemOptions, problemOptions, type RouteOptions, routeOptions } from "../route/options";
import { routeDesign, type RouteResult } from "../route/router";

const TILES_A_SIDE = 32;

/** The router's method `auto`, on the layers and capacities of these options. */
export function routingOptions(options: ProblemOptions): RouteOptions {
  return routeOptions.parse(problemOptions.parse(options));
}

export function routeAs(design: Design, options: ProblemOptions, context: EngineContext): Promise<RouteResult> {
  return routeDesign({ ...design, guides: undefined }, routingOptions(options), context);
}

export function tierParts({
  routing,
  guides,
}: Pick<RouteResult, "routing" | "guides">): Pick<Tier, "routing" | "guides" | "maps"> {
  return { routing, guides, maps: [congestionMap(routing.congestion, "congestion")] };
}

export function sumOfRouting(results: { figures: RoutingFigures }[]): RoutingFigures {
  const sum = (key: keyof RoutingFigures): number => results.reduce((total, { figures }) => total + figures[key], 0);
  return { wirelengthUm: sum("wirelengthUm"), vias: sum("vias"), overflow: sum("overflow") };
}

export function routedRows(single: RoutingFigures, stacked: RoutingFigures): StackFigures["table"] {
  return [
    { name: "Routed wire (µm)", single: single.wirelengthUm, stacked: stacked.wirelengthUm },
    { name: "Vias", single: single.vias, stacked: stacked.vias },
    { name: "Overflow (tracks)", single: single.overflow, stacked: stacked.overflow },
  ];
}

/** For the maps of a tier that is not routed. */
export function tileGridOver({ x0, y0, x1, y1 }: Box): TileGrid {
  const count = Math.min(TILES_A_SIDE, x1 - x0, y1 - y0);
  const edges = (low: number, high: number): Int32Array =>
    Int32Array.from({ length: count + 1 }, (_, at) => low + Math.round((at * (high - low)) / count));
  return { columns: count, rows: count, xEdges: edges(x0, x1), yEdges: edges(y0, y1) };
}
