/** What both fronts do between opening a project and running a job on it. It loads no engine. */

import { dirname, resolve } from "node:path";
import type { JobSettings } from "../../protocol/job";
import { runChecks } from "../checks";
import type { CheckInput } from "../checks/diagnostic";
import { lacksTechnology } from "../checks/diagnostics/no-technology";
import { InputError, type Finding } from "../design/finding";
import { lineAt, TIMING_LANGUAGES, type TimingLanguage } from "../design/source";
import { NONE } from "../design/table";
import type { Project } from "../io/project";
import { trackOptions } from "../predict/tracks/options";
import { problemOptions } from "../route/options";
import { buildsOnAnalysis, JOB_COMMANDS, type JobCommand } from "./commands";

const SPACE = 32;
const LIBRARY_AND_CONSTRAINTS = ["liberty", "sdc"] as const;
const TIMING_METHODS = ["net-weighting", "rc-weighting"];
const TIMING_OPTIONS = ["netWeighting", "timingWeight", "powerWeight"];
/** In routelens.json, these are taken from its folder. */
const PATH_OPTIONS = ["model", "fcnModel", "dcganModel", "topLefs"];

/** What the user asked for now is laid over what routelens.json says. */
export function withProjectSettings(
  settings: JobSettings,
  { config, configPath }: Pick<Project, "config" | "configPath">,
): JobSettings {
  const { method, options: own } = config.commands[settings.command] ?? {};
  const options = { ...optionsFromAnalysis(settings, config.commands.analyze?.options), ...own };
  const { flags = [] } = (JOB_COMMANDS as Record<string, JobCommand | undefined>)[settings.command] ?? {};
  const layers = config.layers && flags.some(({ option }) => option === "layers") ? { layers: config.layers } : {};
  const paths = Object.entries(options)
    .filter(([key, value]) => PATH_OPTIONS.includes(key) && typeof value === "string")
    .map(([key, text]) => {
      const named =
        key === "topLefs" ? (text as string).split(",").flatMap((path) => path.trim() || []) : [text as string];
      return [key, named.map((path) => resolve(dirname(configPath), path)).join(",")];
    });
  return {
    ...settings,
    ...(config.backside && { backside: config.backside }),
    method: settings.method ?? method,
    options: { ...layers, ...options, ...Object.fromEntries(paths), ...settings.options },
  };
}

/** A command that builds on an analysis must see the same layers, capacities and model. It plans no tracks. */
export function optionsFromAnalysis({ command }: JobSettings, options: object = {}): Record<string, unknown> {
  const { takesOnlyProblem } = (JOB_COMMANDS as Record<string, JobCommand | undefined>)[command] ?? {};
  const isTaken = (key: string): boolean =>
    takesOnlyProblem ? Object.hasOwn(problemOptions.shape, key) : !Object.hasOwn(trackOptions.shape, key);
  const taken = Object.entries(options).filter(([key]) => isTaken(key));
  return buildsOnAnalysis(command) ? Object.fromEntries(taken) : {};
}

/** The timing files that a job cannot do without, or would use. Parasitics are of no use to one that moves wires. */
export function timingNeededBy({ command, method, options = {} }: JobSettings): readonly TimingLanguage[] {
  if (command === "time")
    return ["auto", "spef", undefined].includes(options.parasitics as string)
      ? TIMING_LANGUAGES
      : LIBRARY_AND_CONSTRAINTS;
  if (command === "refine" && (method === "local-loops" || method === "auto" || !method)) return ["liberty"];
  const followsTiming =
    TIMING_METHODS.includes(method ?? "") ||
    TIMING_OPTIONS.some((name) => Number(options[name]) > 0 || options[name] === "true");
  return followsTiming ? LIBRARY_AND_CONSTRAINTS : [];
}

/** The rule checker tells new violations from those of the reports that were opened with the design. */
export function withKnownViolations(settings: JobSettings, { reports = [] }: CheckInput): JobSettings {
  if (settings.command !== "drc") return settings;
  return { ...settings, knownViolations: reports.flatMap(({ violations }) => violations) };
}

/** A job on part of a design would give a result that looks valid and is not. `known` findings spare a check. */
export function requireWholeDesign(project: CheckInput, known: Finding[] = []): void {
  const { design, def, lefs, guide, findings } = project.loaded;
  if (!def) throw new InputError("There is no DEF among the files, so there is no design to work on.");
  const isCut = [def, guide, ...lefs].some((file) => file?.truncated);
  if (!isCut && !lacksTechnology(design) && !design.components.master.includes(NONE)) return;
  const endsFile = ({ span }: Finding): boolean =>
    design.sources[span.file].bytes.subarray(span.end).every((byte) => byte <= SPACE);
  const lacksLefs = ({ severity, wantsLefs }: Finding): boolean => severity === "error" && wantsLefs === true;
  const cause =
    findings.find((finding) => finding.severity === "error" && endsFile(finding)) ??
    known.find(lacksLefs) ??
    runChecks(project).find(lacksLefs) ??
    findings.findLast(({ severity }) => severity === "error");
  if (!cause) throw new InputError(`No LEF defines the layers and cells of ${design.sources[def.file].path}.`);
  const source = design.sources[cause.span.file];
  throw new InputError(`${source.path}:${lineAt(source, cause.span.start) + 1}: ${cause.message}`);
}
