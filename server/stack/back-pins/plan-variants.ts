/** `back-pins`: swaps masters for variants with pins on the back, and routes both sides. No cell moves. */

import { currentPlacement, placementEdits } from "../../design/def/placement-edits";
import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { editedDesign } from "../../design/from-texts";
import { nameOf } from "../../design/names";
import { Side, sideUse } from "../../design/sides";
import { counted } from "../../design/wording";
import { type EngineContext, partOf } from "../../engine/context";
import { seededRandom } from "../../engine/random";
import type { StackOptions } from "../options";
import type { StackPlan } from "../plan";
import { routeSides, viewsOfSides } from "../route-sides";
import { SideLoads } from "../side-loads";
import { planOfSides } from "../side-plan";
import { assignAtRandom, assignGreedily, followPlan, oddCycleCount, refineVariants } from "./assign";
import { buildVariantProblem, isSplit, totalLength, variantsOfMasters } from "./problem";
import { backIsFaster, planSides } from "./virtual-nets";

export function hasVariants({ library, components }: Design, table: string): boolean {
  const variants = variantsOfMasters(library, table);
  return components.master.some((master) => variants[master].length > 0);
}

export async function planVariants(design: Design, options: StackOptions, context: EngineContext): Promise<StackPlan> {
  if (!hasVariants(design, options.equivalents)) {
    throw new InputError(
      "No cell has a variant with its outputs on both sides of the wafer. EEQ statements or the option equivalents name " +
        "variants, and --stand-in mirrored derives them.",
    );
  }
  const single = await routeSides(design, options, partOf(context, 0, 0.45));
  context.stage("assign", "Choosing variants");
  const problem = buildVariantProblem(design, options.equivalents);
  const givenDbu = totalLength(problem);
  const [front, back] = viewsOfSides(design).map((view) => view.design);
  const loads = new SideLoads(front, back, options);
  const isFaster = backIsFaster(loads, [front, back]);
  planSides(problem.nets, loads, isFaster ? options.backShare : 0);
  if (options.assigner === "random") assignAtRandom(problem, seededRandom(context.seed));
  else if (options.assigner === "greedy") assignGreedily(problem);
  else followPlan(problem);
  const switches = options.assigner === "refined" ? refineVariants(problem) : 0;
  const oddCycles = oddCycleCount(problem);
  if (oddCycles > 0)
    context.note(
      `Cells with one input on each side close ${counted(oddCycles, "odd cycle")}, so some nets must be split.`,
    );

  const master = design.components.master.slice();
  for (const { component, chosen } of problem.cells) master[component] = chosen.master;
  const swapped = editedDesign(design, placementEdits(design, { ...currentPlacement(design), master }), "swapped.def");
  const use = sideUse(swapped);
  if (use?.uncrossable.length)
    context.note(`Left open, with no pin on both sides: ${counted(use.uncrossable.length, "net")}.`);
  const both = await routeSides(swapped, options, partOf(context, 0.55, 1));
  const statistics = {
    doubleSideHpwlUm: totalLength(problem) / design.dbuPerMicron,
    splitNets: problem.nets.filter(isSplit).length,
    plannedBackNets: problem.nets.filter(({ plannedSide }) => plannedSide === Side.Back).length,
    swappedCells: master.filter((own, component) => own !== design.components.master[component]).length,
    backIsFaster: Number(isFaster),
    switches,
    oddCycles,
  };
  const rows = [
    { name: "Double-side HPWL (µm)", single: givenDbu / design.dbuPerMicron, stacked: statistics.doubleSideHpwlUm },
    { name: "Nets on both sides", stacked: statistics.splitNets },
    { name: "Masters swapped", stacked: statistics.swappedCells },
  ];
  const sideOfNet = (net: number): string => {
    const counts = both.map(({ view }) => view.design.nets.terminalCount[net]);
    return counts[1] === 0 ? "front" : counts[0] === 0 ? "back" : "both";
  };
  const sides = Array.from(swapped.nets.name, (name, net) => [nameOf(swapped.names, name), sideOfNet(net)]);
  return {
    ...planOfSides(swapped, single, both, rows, statistics),
    tables: [{ name: "sides", rows: [["net", "side"], ...sides] }],
  };
}
