/** Runs one job on a loaded design. */

import { openCompute } from "../../native/compute";
import type { JobResult, JobSettings } from "../../protocol/job";
import type { Design } from "../design/design";
import { InputError } from "../design/finding";
import { withBackside } from "../design/sides";
import { bySide, noteOneStack } from "./by-side";
import type { CommandName } from "./commands";
import { finishingOnCpu } from "./finish-on-cpu";
import type { JobMonitor } from "./job-monitor";
import { resolveMethod } from "./methods";
import { buildReport } from "./report";
import type { EarlierRoutes, JobProduct, Runner } from "./runner";
import { runDetail } from "./runners/detail";
import { runDrc } from "./runners/drc";
import { runFix } from "./runners/fix";
import { runPlace } from "./runners/place";
import { runPreview } from "./runners/preview";
import { runRefine } from "./runners/refine";
import { runRoute } from "./runners/route";
import { runStack } from "./runners/stack";
import { runTime } from "./runners/time";
import { runAnalyzeWithTracks } from "./runners/tracks";
import { withSlackResults } from "./slack-results";

const RUNNERS: { [Command in CommandName]: Runner<Command> } = {
  // The risk model has learnt front stacks only, so the back is just routed.
  analyze: bySide<"analyze">(runAnalyzeWithTracks, (job) =>
    runRoute({
      ...job,
      options: {
        ...job.options,
        scoreGuides: job.options.scoreGuides || (job.method === "auto" && job.design.guides !== undefined),
      },
    }),
  ),
  route: bySide<"route">(runRoute),
  preview: runPreview,
  place: runPlace,
  fix: runFix,
  time: runTime,
  drc: runDrc,
  detail: bySide(runDetail),
  refine: runRefine,
  stack: runStack,
};

const SEE_ONE_STACK: CommandName[] = ["preview", "fix", "time"];

export const DEFAULT_SEED = 1;

/** A job that has ended, and still holds its back end so that it can follow edits. */
export interface FinishedJob {
  result: JobResult;
  update(design: Design | undefined, monitor: JobMonitor): Promise<JobResult>;
  /** The latest, if it routed globally. */
  routes(): EarlierRoutes | undefined;
  close(): void;
}

export async function runJob(
  design: Design,
  settings: JobSettings,
  monitor: JobMonitor,
  followsEdits = false,
  earlierRoutes?: EarlierRoutes,
): Promise<FinishedJob> {
  return finishingOnCpu(settings, monitor, (chosen) =>
    runOnBackend(withBackside(design, settings.backside), chosen, monitor, followsEdits, earlierRoutes),
  );
}

async function runOnBackend(
  design: Design,
  settings: JobSettings,
  monitor: JobMonitor,
  followsEdits: boolean,
  earlierRoutes?: EarlierRoutes,
): Promise<FinishedJob> {
  const { command, name: method, options } = resolveMethod(settings);
  const compute = await openCompute(settings);
  const resultOf = (of: Design, timer: JobMonitor, product: JobProduct): JobResult => {
    const { figures, ...parts } = { ...withSlackResults(of, product), update: undefined, routes: undefined };
    const report = buildReport(of, { command, method, backend: compute.kind }, parts.findings, timer);
    return { ...parts, report: { ...report, ...figures } };
  };
  try {
    const run = RUNNERS[command] as Runner<CommandName>;
    const seed = settings.seed ?? DEFAULT_SEED;
    const { knownViolations = [] } = settings;
    if (SEE_ONE_STACK.includes(command)) noteOneStack(design, command, monitor);
    let product = await run({
      design,
      method,
      options,
      knownViolations,
      compute,
      seed,
      monitor,
      followsEdits,
      earlierRoutes,
    });
    return {
      result: resultOf(design, monitor, product),
      async update(edited, editMonitor) {
        design = edited ? withBackside(edited, settings.backside) : design;
        if (!product.update) throw new InputError(`The result of ${command} cannot follow edits. Run it again.`);
        product = await product.update(design, editMonitor);
        return resultOf(design, editMonitor, product);
      },
      routes: () => product.routes,
      close: () => compute.close(),
    };
  } catch (error) {
    compute.close();
    throw error;
  }
}
