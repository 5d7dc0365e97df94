/** From input files to a design. The DEF is source 0, the LEFs follow in their order, then the guide, then the timing files. */

import { assembleDesign, type LoadedDesign } from "../design/assemble";
import { readDef, type DefFile } from "../design/def/read-def";
import { InputError } from "../design/finding";
import { readGuide } from "../design/guide/read-guide";
import { readLef } from "../design/lef-builder";
import { TIMING_LANGUAGES, type Language, type SourceFile } from "../design/source";
import { readTimingFiles } from "../design/timing-files";
import type { FileKind } from "./identify";
import type { InputFile } from "./read-input";

export interface LoadedFiles extends LoadedDesign {
  /** Inputs that are for others to read, such as Verilog. */
  otherFiles: InputFile[];
}

export interface LoadOptions {
  /** Returns the LEFs to read besides the given ones, once it is known what the DEF uses. */
  findLefs?(def: DefFile, input: InputFile, givenLefs: InputFile[]): Promise<InputFile[]>;
}

const REFUSALS: { [Kind in FileKind]?: string } = {
  empty: "is empty",
  binary: "is a binary file, not LEF, DEF or route guides",
  unknown: "is not LEF, DEF or route guides: it begins with none of their statements",
  "lfs-pointer": "is a Git LFS pointer: run git lfs pull to fetch the file itself",
  "contest-two-die": 'is a two-die placement case, which "routelens stack" takes alone',
  "module-definition": "is a Windows module-definition file, not a chip layout",
};

/** Syntax errors are findings. An `InputError` is thrown only where the files cannot make one design. */
export async function loadDesign(inputs: InputFile[], { findLefs }: LoadOptions = {}): Promise<LoadedFiles> {
  const defInput = checkInputs(inputs);
  const def = defInput && readDef(defInput, 0);
  const found = defInput && def && (await findLefs?.(def, defInput, ofKind(inputs, "lef")));
  return readRest([...inputs, ...(found ?? [])], def);
}

/** The same, where all the LEFs are given. */
export function buildDesign(inputs: InputFile[]): LoadedFiles {
  const defInput = checkInputs(inputs);
  return readRest(inputs, defInput && readDef(defInput, 0));
}

/** Adds Liberty, SDC and SPEF files to a design that has just been loaded, and that nobody else holds yet. */
export function addTimingFiles({ design, findings }: LoadedDesign, inputs: InputFile[]): void {
  const firstFile = design.sources.length;
  design.sources.push(...sourcesOf(inputs, TIMING_LANGUAGES));
  design.timingFiles = readTimingFiles(design.sources, design.timingFiles);
  const { liberties = [], spefs = [] } = design.timingFiles ?? {};
  findings.push(...[...liberties, ...spefs].flatMap((read) => (read.file >= firstFile ? read.findings : [])));
}

/** Returns the DEF, if there is one. */
function checkInputs(inputs: InputFile[]): InputFile | undefined {
  for (const { path, kind } of inputs) if (REFUSALS[kind]) throw new InputError(`${path} ${REFUSALS[kind]}.`);
  for (const [kind, plural] of [
    ["def", "DEFs"],
    ["guide", "guide files"],
  ] as const) {
    const [first, second] = ofKind(inputs, kind);
    if (second) throw new InputError(`${first.path} and ${second.path} are both ${plural}, but a design has only one.`);
  }
  return ofKind(inputs, "def")[0];
}

function readRest(inputs: InputFile[], def: DefFile | undefined): LoadedFiles {
  const languages: Language[] = ["def", "lef", "guide", ...TIMING_LANGUAGES];
  const sources = sourcesOf(inputs, languages);
  const lefs = sources.flatMap((source, file) => (source.language === "lef" ? [readLef(source, file)] : []));
  const guideFile = sources.findIndex(({ language }) => language === "guide");
  const guide = guideFile < 0 ? undefined : readGuide(sources[guideFile], guideFile);
  const otherFiles = inputs.filter(({ kind }) => !(languages as FileKind[]).includes(kind));
  return { ...assembleDesign({ sources, lefs, def, guide, timingFiles: readTimingFiles(sources) }), otherFiles };
}

function sourcesOf(inputs: InputFile[], languages: readonly Language[]): SourceFile[] {
  return languages.flatMap((language) =>
    ofKind(inputs, language).map(({ path, bytes, encoding, gzipped }) => ({
      path,
      language,
      bytes,
      encoding,
      gzipped,
    })),
  );
}

/** A file that is named twice, as by two patterns of a shell, counts once. */
function ofKind(inputs: InputFile[], kind: FileKind): InputFile[] {
  return [...new Map(inputs.filter((input) => input.kind === kind).map((input) => [input.path, input])).values()];
}
