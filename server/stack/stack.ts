/** What a design would gain from backside signals, or from stacking. See docs/stacking.md. */

import type { EngineContext } from "../engine/context";
import type { StackOptions } from "./options";
import type { StackInput, StackPlan } from "./plan";
import { stackDesign } from "./two-die/from-design";

export async function planStack(input: StackInput, options: StackOptions, context: EngineContext): Promise<StackPlan> {
  return stackDesign(input, options, context);
}
