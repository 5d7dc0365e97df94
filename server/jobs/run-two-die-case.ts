/** `stack` on a case of the ICCAD 2022 contest, from its file to placement.txt, a DEF for each die and a report. */

import { basename } from "node:path";
import { openCompute } from "../../native/compute";
import type { JobSettings } from "../../protocol/job";
import { readTwoDieCase } from "../design/contest/read-two-die";
import { InputError } from "../design/finding";
import type { InputFile } from "../io/read-input";
import { stackContestCase } from "../stack/two-die/from-contest";
import { placingOptions } from "../stack/two-die/options";
import type { JobMonitor } from "./job-monitor";
import { type ResolvedMethod, resolveMethod } from "./methods";
import { buildReport, costSoFar } from "./report";
import { DEFAULT_SEED } from "./run-job";
import { productOfPlan } from "./runners/stack";
import type { FilesAnswer, OutputSettings } from "./worker/messages";
import { writeResults } from "./write-results";

export async function runTwoDieCase(
  file: InputFile,
  settings: JobSettings,
  output: OutputSettings,
  monitor: JobMonitor,
): Promise<FilesAnswer> {
  const { command, name: method, options } = resolveMethod(settings) as ResolvedMethod<"stack">;
  if (command !== "stack" || !["auto", "two-die"].includes(options.plan)) {
    throw new InputError(`${file.path} is a two-die placement case, which only "stack --method two-die" takes.`);
  }
  const unusable = Object.keys(settings.options ?? {}).find((key) => !(key in placingOptions.shape));
  if (unusable)
    throw new InputError(`The case fixes the dies and has no wires, so the option ${unusable} cannot be used.`);
  const given = readTwoDieCase(file);
  const name = basename(file.path).replace(/(\.txt)?(\.gz)?$/i, "");
  const compute = await openCompute(settings);
  const context = monitor.contextFor(compute, settings.seed ?? DEFAULT_SEED, 0, 1);
  const plan = await stackContestCase(name, given, options, context).finally(() => compute.close());
  const { figures, ...parts } = productOfPlan(plan, monitor);
  const [shown] = plan.stack.designs;
  const report = {
    ...buildReport(shown, { command, method, backend: compute.kind }, [], monitor),
    ...figures,
    files: [file.path],
    design: { name, components: given.instances.length, nets: given.nets.length },
  };
  monitor.stage("write", "Writing the results");
  return writeResults(shown, { ...parts, report }, { ...output, finalFigures: () => costSoFar(monitor) });
}
