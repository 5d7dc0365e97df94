/** The command line's jobs, from paths to a report. */

import type { JobSettings } from "../../protocol/job";
import type { Report } from "../../protocol/report";
import { applyPolicy, runChecks, unknownCodeNotes } from "../checks";
import type { Finding } from "../design/finding";
import { timingFindingsOf } from "../design/link-timing";
import { namesBookshelf } from "../io/bookshelf-files";
import { watchForChanges } from "../io/changed-files";
import { gatherContest, twoDieCaseOf } from "../io/contest-files";
import { keyedFindings, markerOf } from "../design/markers";
import { requireWritableFolder } from "../io/output-folder";
import { openProject, type Project, type ProjectOptions } from "../io/project";
import { withWaivedMark } from "../io/waivers";
import { JOB_COMMANDS, type JobCommand } from "./commands";
import { finishingOnCpu } from "./finish-on-cpu";
import type { JobMonitor } from "./job-monitor";
import { resolveMethod } from "./methods";
import { requireWholeDesign, timingNeededBy, withKnownViolations, withProjectSettings } from "./project-job";
import { buildReport, costSoFar, diagnosticsOf } from "./report";
import { runBookshelf } from "./run-bookshelf";
import { runContest } from "./run-contest";
import { runJob } from "./run-job";
import { runTwoDieCase } from "./run-two-die-case";
import type { FilesAnswer, OutputSettings } from "./worker/messages";
import { writeResults } from "./write-results";

export async function checkFiles(paths: string[], monitor: JobMonitor, layers?: string): Promise<Report> {
  const project = await open(paths, monitor);
  project.config.layers = layers ?? project.config.layers;
  const findings = applyPolicy([...project.loaded.findings, ...check(project, monitor)], project);
  return buildReport(project.loaded.design, { command: "check", method: "auto", backend: "cpu" }, findings, monitor);
}

export async function runFiles(
  paths: string[],
  asked: JobSettings,
  output: OutputSettings,
  monitor: JobMonitor,
): Promise<FilesAnswer> {
  // A slip on the command line is told before a long load.
  const { command } = resolveMethod(asked);
  await requireWritableFolder(output.directory);
  if (namesBookshelf(paths)) return finishingOnCpu(asked, monitor, (own) => runBookshelf(paths, own, output, monitor));
  const twoDies = await twoDieCaseOf(paths);
  if (twoDies) return finishingOnCpu(asked, monitor, (own) => runTwoDieCase(twoDies, own, output, monitor));
  const contest = await gatherContest(paths);
  if (contest) return finishingOnCpu(asked, monitor, (own) => runContest(contest, own, output, monitor));
  const project = await open(paths, monitor, (configured) => timingNeededBy(withProjectSettings(asked, configured)));
  const { design } = project.loaded;
  requireWholeDesign(project);
  const changedInputs = await watchForChanges(design.sources.map(({ path }) => path));
  const settings = withProjectSettings(asked, project);
  if (typeof settings.options?.layers === "string") project.config.layers = settings.options.layers;
  const { runsChecks }: JobCommand = JOB_COMMANDS[command];
  const checked = runsChecks ? check(project, monitor, runsChecks) : [];
  // Whatever else is checked, a job that follows timing says what is wrong with the timing files.
  const ofTiming = timingNeededBy(settings).length > 0 ? timingFindingsOf(design) : [];
  const found = [...new Set([...project.loaded.findings, ...checked, ...ofTiming])];

  const job = await runJob(design, withKnownViolations(settings, project), monitor);
  job.close();
  for (const path of await changedInputs()) {
    job.result.report.notes.push(`${path} changed while the job ran. The results are for its earlier text.`);
  }
  const diagnostics = diagnosticsOf(design, applyPolicy([...found, ...job.result.findings], project));
  const hotspots = job.result.report.hotspots?.map((hotspot) => withWaivedMark(hotspot, design, project.waivers));
  const result = { ...job.result, report: { ...job.result.report, diagnostics, hotspots } };
  monitor.stage("write", "Writing the results");
  const marked = job.result.findings.filter(({ marker }) => marker);
  const drawn = [...keyedFindings(design, applyPolicy([...found, ...marked], project))];
  const viewerMessages = [
    { type: "markers" as const, markers: drawn.map(([key, finding]) => markerOf(key, finding, design)) },
  ];
  return writeResults(design, result, { ...output, viewerMessages, finalFigures: () => costSoFar(monitor) });
}

async function open(
  paths: string[],
  monitor: JobMonitor,
  findsTiming?: ProjectOptions["findsTiming"],
): Promise<Project> {
  monitor.stage("load", "Loading");
  const project = await openProject(paths, { workspaceFolders: [process.cwd()], findsTiming });
  for (const note of [...project.notes, ...unknownCodeNotes(project)]) monitor.note(note);
  return project;
}

function check(project: Project, monitor: JobMonitor, wanted: true | string[] = true): Finding[] {
  monitor.stage("check", "Checking");
  return runChecks(project, wanted === true ? {} : { codes: wanted });
}
