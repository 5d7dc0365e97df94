/** Gathers the .cap and the .net file of an ISPD 2024 contest case, or the one file of an ICCAD 2022 case. */

import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../design/finding";
import { languageOfName } from "./identify";
import { readInput, type InputFile } from "./read-input";

const CONTEST_NAME = /\.(cap|net)(\.gz)?$/i;
type Part = "cap" | "net";

export interface ContestFiles extends Record<Part, InputFile> {
  name: string;
}

/** Returns undefined if the files are of another kind. */
export async function twoDieCaseOf(paths: string[]): Promise<InputFile | undefined> {
  const [path] = paths;
  const mayBe = paths.length === 1 && !languageOfName(path) && !CONTEST_NAME.test(path) && isPlainFile(path);
  const input = mayBe ? await readInput(path) : undefined;
  return input?.kind === "contest-two-die" ? input : undefined;
}

/** A pipe can be read only once, so one is not opened on the chance. */
function isPlainFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** Returns undefined if the files are of another kind. Given one of the two, the other is looked for beside it. */
export async function gatherContest(paths: string[]): Promise<ContestFiles | undefined> {
  if (paths.some((path) => languageOfName(path) || /\.json$/i.test(path))) return undefined;
  const isNamed = paths.some((path) => CONTEST_NAME.test(path));
  if (!isNamed && (paths.length > 2 || !paths.every(isPlainFile))) return undefined;
  const inputs = await Promise.all([...new Set(paths)].map((path) => readInput(path)));
  if (!inputs.some(partOf)) return undefined;

  const found: Partial<Record<Part, InputFile>> = {};
  for (const input of inputs) {
    const part = partOf(input);
    if (!part) throw new InputError(`${input.path} is neither a .cap nor a .net file, but another of those named is.`);
    if (found[part]) throw new InputError(`${found[part].path} and ${input.path} are both .${part} files: name one.`);
    found[part] = input;
  }
  const cap = found.cap ?? (await besides(inputs[0].path, "cap"));
  const net = found.net ?? (await besides(inputs[0].path, "net"));
  for (const { path, kind } of [cap, net]) {
    if (kind === "binary") throw new InputError(`${path} is a binary file, not a contest's text.`);
    if (kind === "lfs-pointer") throw new InputError(`${path} is only a Git LFS pointer: run "git lfs pull".`);
  }
  return { name: basename(cap.path).replace(CONTEST_NAME, ""), cap, net };
}

/** A file that is too damaged to be known by its text goes by its name, so that the reader can say what is wrong. */
function partOf({ path, kind }: InputFile): Part | undefined {
  if (kind === "contest-cap" || kind === "contest-net") return kind === "contest-cap" ? "cap" : "net";
  if (kind === "def" || kind === "lef") return undefined;
  return CONTEST_NAME.exec(path)?.[1].toLowerCase() as Part | undefined;
}

function besides(path: string, part: Part): Promise<InputFile> {
  const plain = `${path.replace(CONTEST_NAME, "")}.${part}`;
  const other = [plain, `${plain}.gz`].find((candidate) => candidate !== path && existsSync(candidate));
  if (!other) throw new InputError(`${path} needs its .${part} file, and there is no ${plain}. Name both.`);
  return readInput(other);
}
