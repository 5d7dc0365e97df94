/** What a design would gain from backside signals, or from stacking. See docs/stacking.md. */

import type { StandInKind } from "../../protocol/stand-in";
import type { Design } from "../design/design";
import { InputError } from "../design/finding";
import { lefsOf } from "../design/from-texts";
import { hasBackLayers } from "../design/sides";
import { standInKinds } from "../design/stand-in-label";
import type { EngineContext } from "../engine/context";
import { derivedDesign } from "../stand-in/derived-design";
import { bridgeMacro, planBridges } from "./back-partition/plan-bridges";
import { hasVariants, planVariants } from "./back-pins/plan-variants";
import { foldCells } from "./monolithic/fold";
import type { StackOptions } from "./options";
import type { StackInput, StackPlan } from "./plan";
import { stackDesign } from "./two-die/from-design";

const PLANNERS = { "back-partition": planBridges, "back-pins": planVariants, monolithic: foldCells };

export async function planStack(input: StackInput, options: StackOptions, context: EngineContext): Promise<StackPlan> {
  const plan = options.plan === "auto" ? usualPlan(input.design, options) : options.plan;
  if (options.plan === "auto") context.note(`The method is ${plan}. --method chooses among the four.`);
  if (plan === "two-die") return stackDesign(input, options, context);
  const kind = standInFor(plan, options);
  const derives = kind !== undefined && !standInKinds(input.design.sources).includes(kind);
  if (!derives && options.standIn)
    context.note("The library is such a stand-in already, so --stand-in changes nothing.");
  if (derives) context.stage("stand-in", "Deriving a stand-in technology");
  const design = derives
    ? derivedDesign(input.design, kind, { backStack: options.standIn }, context.note)
    : input.design;
  if (!hasBackLayers(design.library)) {
    throw new InputError(
      `The technology has no layers on the back of the wafer, which ${plan} needs. LEF58_BACKSIDE in the LEF, or ` +
        '"backside" in routelens.json, marks them. --stand-in thick derives a stand-in technology that has some.',
    );
  }
  const result = await PLANNERS[plan](design, options, context);
  if (derives) result.stack.files.push(...lefsOf(design).map(({ path, bytes }) => ({ name: path, bytes })));
  return result;
}

function usualPlan(design: Design, { equivalents, standIn }: StackOptions): Exclude<StackOptions["plan"], "auto"> {
  if (hasBackLayers(design.library) && hasVariants(design, equivalents)) return "back-pins";
  return standIn || bridgeMacro(design) ? "back-partition" : "two-die";
}

/** Folded cells are always derived. The others are only where the user asks. */
function standInFor(plan: keyof typeof PLANNERS, { standIn, conflicts }: StackOptions): StandInKind | undefined {
  if (plan === "monolithic") return "folded";
  if (!standIn) return undefined;
  return plan === "back-partition" ? "back-bridges" : conflicts ? "back-pins-conflict" : "back-pins";
}
