/** `stack`: the design on both sides of the wafer, in folded cells, or on two dies. */

import { InputError } from "../../design/finding";
import { sourceOfText } from "../../design/from-texts";
import type { SourceFile } from "../../design/source";
import { standInKinds, standInNote } from "../../design/stand-in-label";
import { readInput } from "../../io/read-input";
import type { StackPlan } from "../../stack/plan";
import { planStack } from "../../stack/stack";
import type { JobMonitor } from "../job-monitor";
import type { Job, JobProduct } from "../runner";

const PROGRESS_AT_START = 0.05;
const PROGRESS_WHEN_PLANNED = 0.95;

export async function runStack({ design, options, compute, seed, monitor }: Job<"stack">): Promise<JobProduct> {
  const context = monitor.contextFor(compute, seed, PROGRESS_AT_START, PROGRESS_WHEN_PLANNED);
  const paths = options.topLefs.split(",").flatMap((path) => path.trim() || []);
  const topLefs = await Promise.all(paths.map(readLef));
  return productOfPlan(await planStack({ design, topLefs }, options, context), monitor);
}

export function productOfPlan(
  { stack, figures, statistics, routing, tables }: StackPlan,
  monitor: JobMonitor,
): JobProduct {
  const standIn = standInKinds(stack.designs.flatMap(({ sources }) => sources));
  const label = standIn.length > 0 ? standInNote(standIn) : undefined;
  if (label) monitor.note(label);
  const own = { stack: { ...figures, standIn: label }, statistics, routing, ...(label && { standIn }) };
  return { stack, tables, maps: [], findings: [], figures: own };
}

async function readLef(path: string): Promise<SourceFile> {
  const { kind, bytes } = await readInput(path);
  if (kind !== "lef") throw new InputError(`The option topLefs names ${path}, which is not a LEF.`);
  return sourceOfText(path, "lef", bytes);
}
