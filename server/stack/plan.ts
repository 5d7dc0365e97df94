import type { Stack, StackFigures } from "../../protocol/stack";
import type { JobResult } from "../../protocol/job";
import type { RoutingFigures } from "../../protocol/report";
import type { Design } from "../design/design";
import type { SourceFile } from "../design/source";

export interface StackInput {
  design: Design;
  /** The files that the option `topLefs` names. */
  topLefs: SourceFile[];
}

/** What each method of `stack` gives. */
export interface StackPlan extends Pick<JobResult, "tables"> {
  stack: Stack;
  figures: StackFigures;
  statistics: Record<string, number>;
  /** Of both tiers together, where they are routed. */
  routing?: RoutingFigures;
}
