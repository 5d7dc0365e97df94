/** The global router's options. The defaults are the method `auto`; a paper's preset lists what it changes. */

import * as z from "zod";
import { dcganOptions } from "./methods/dcgan/options";
import { dgrOptions } from "./methods/dgr/options";
import { fastgrOptions } from "./methods/fastgr/options";
import { helemOptions } from "./methods/helem/options";
import { igrOptions } from "./methods/igr/options";
import { rcWeightingOptions } from "./methods/rc-weighting/options";
import { valaOptions } from "./methods/vala/options";

const layerRange = z.string().regex(/^[^:]+:[^:]+$/, "expected LOW:HIGH, such as metal2:metal6");
const batching = z.enum(["windows", "serial", "boxes", "points", "bitsets", "endpoints", "parallel"]);
const gcells = z.number().min(0).max(500);
const fraction = z.number().min(0).max(1);

/** What turns a design into a routing problem. Results are comparable only where these agree. */
export const problemOptions = z.object({
  layers: layerRange
    .optional()
    .describe("The layers that carry signal wires, as LOW:HIGH. By default all but the lowest, which reaches pins."),
  clockLayers: layerRange.optional().describe("The layers that carry clock nets, as LOW:HIGH. By default `layers`."),
  backLayers: layerRange
    .optional()
    .describe("The same for signals on the back of the wafer, from the inside out. By default all but the innermost."),
  adjust: fraction.default(0).describe("The share of every layer's free tracks that is held back."),
  adjustLayers: z
    .string()
    .optional()
    .describe("Shares held back by layer, in place of `adjust`, such as metal2=0.6,metal3:metal5=0.4."),
  adjustRegions: z
    .string()
    .optional()
    .describe("Further shares held back in boxes, in microns, such as `10 10 40 30 metal2:metal3=0.5; 0 0 5 5 *=1`."),
  macroHaloUm: z.number().min(0).default(0).describe("How far wires stay from macros, on the layers that they block."),
  gcellDbu: z
    .number()
    .int()
    .positive()
    .optional()
    .describe("The side of a GCell. By default the DEF's GCELLGRID, or else 15 track pitches."),
  pinRise: z
    .number()
    .int()
    .min(0)
    .default(2)
    .describe("How many layers the via stack on a pin climbs at least, so that a wire can turn there."),
  wiring: z
    .enum(["auto", "keep", "ignore"])
    .default("auto")
    .describe("What becomes of ROUTED signal wiring. `auto` keeps it, unless most nets have some."),
});

export const routeOptions = problemOptions.extend({
  viaCost: z.number().min(0).max(100).default(1).describe("The cost of a via, in GCells of wire."),
  overflowCost: gcells.min(1).default(60).describe("The cost of a track of overflow on one edge, in GCells of wire."),
  crowdingCost: gcells.default(6).describe("The further cost of a full edge, in GCells of wire. It spreads the wires."),
  crowdingTracks: z
    .number()
    .min(0.1)
    .max(8)
    .default(2)
    .describe("With this many more free tracks, crowding costs 1/e as much."),
  historyCost: gcells.default(4).describe("What an overfull edge gains in cost with each round of maze rerouting."),
  exactPins: z.number().int().min(3).max(9).default(9).describe("Nets in up to this many GCells get a shortest tree."),
  splitPins: z
    .number()
    .int()
    .min(0)
    .default(24)
    .describe("Nets with more pins than this are routed as several smaller ones. 0 splits none."),
  topology: z.enum(["steiner"]).default("steiner").describe("How each net's tree is chosen."),
  initial: z
    .enum(["l-shapes", "hybrid", "multipliers", "descent", "three-stages"])
    .default("l-shapes")
    .describe("How the first routes are found."),
  batching: batching
    .default("windows")
    .describe(
      "Which nets get their first routes at once: a few from far apart in the order, one, those with disjoint boxes, " +
        "or those with disjoint segments (by marking points, by bitsets, by end points alone, or by priority in parallel).",
    ),
  rerouteBatching: batching.default("windows").describe("The same choice for rerouting."),
  nodeParallel: z
    .boolean()
    .default(false)
    .describe("When rerouting, solve all DAG nodes of one depth at once, not net by net. The routes are the same."),
  augmentRounds: z.number().int().min(0).default(1).describe("Rounds of rerouting on DAGs augmented with detours."),
  layerTransition: z.boolean().default(false).describe("When rerouting, let a straight run change layer once."),
  mazeRounds: z.number().int().min(0).default(30).describe("The most rounds of 3D maze rerouting."),
  mazeEffort: z.number().positive().default(150).describe("The maze search stops after this many steps for each pin."),
  mazeGreed: z
    .number()
    .min(1)
    .max(4)
    .default(1.2)
    .describe("Above 1, the maze search is faster and may miss the cheapest path."),
  polish: z
    .boolean()
    .default(true)
    .describe("At the end, search once more for nets that took a detour or still overflow."),
  ...valaOptions.shape,
  ...igrOptions.shape,
  refineGuides: z
    .boolean()
    .default(true)
    .describe("Start vala and igr from the guides among the inputs, if there are any."),
  scoreGuides: z.boolean().default(false).describe("Score the guides among the inputs, and route nothing."),
  patches: z
    .boolean()
    .default(true)
    .describe("Widen the guides over the whole of each small pin, and round crowded pins."),
  ...fastgrOptions,
  ...helemOptions,
  ...dgrOptions,
  ...rcWeightingOptions,
  ...dcganOptions,
});

export type ProblemOptions = z.infer<typeof problemOptions>;
export type RouteOptions = z.infer<typeof routeOptions>;

/** Whether two jobs see the same layers and capacities, whatever their other options. */
export function isSameProblem(one: ProblemOptions, other: ProblemOptions): boolean {
  return JSON.stringify(problemOptions.parse(one)) === JSON.stringify(problemOptions.parse(other));
}
