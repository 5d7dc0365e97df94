/** A design on a stand-in technology, made in memory with the texts that `routelens stand-in` would write. */

import type { StandInKind, StandInSettings } from "../../protocol/stand-in";
import type { Design } from "../design/design";
import { designOfTexts, sourceOfText } from "../design/from-texts";
import type { SourceFile } from "../design/source";
import { standInLabel } from "../design/stand-in-label";
import { applyEdits } from "../design/text-edits";
import { DERIVATIONS } from ".";

export function derivedDesign(
  design: Design,
  kind: StandInKind,
  settings: StandInSettings,
  note?: (sentence: string) => void,
): Design {
  const { edits, notes } = DERIVATIONS[kind](design, settings);
  for (const sentence of notes) note?.(sentence);
  const copies = standInCopies(design, kind).map(({ file, name }) => {
    const label = { span: { file, start: 0, end: 0 }, text: standInLabel(kind) };
    const { language, bytes } = design.sources[file];
    return sourceOfText(name, language, applyEdits(bytes, [label, ...edits.filter(({ span }) => span.file === file)]));
  });
  const isLef = ({ language }: SourceFile): boolean => language === "lef";
  return designOfTexts(copies.find((copy) => !isLef(copy)) as SourceFile, copies.filter(isLef), design.library);
}

/** The LEFs and the DEF, under names that say what they are, so that none can pass for its original. */
export function standInCopies({ sources }: Design, kind: string): { file: number; name: string }[] {
  const files = [...sources.keys()].filter((file) => ["lef", "def"].includes(sources[file].language));
  const stems = files.map((file) =>
    sources[file].path
      .replace(/^.*[\\/]/, "")
      .replace(/(\.(t?lef|def))?(\.gz)?$/i, "")
      .replace(/[^\w.-]/g, "_"),
  );
  return files.map((file, at) => {
    const { language } = sources[file];
    const isTaken = files
      .slice(0, at)
      .some((other, earlier) => sources[other].language === language && stems[earlier] === stems[at]);
    return { file, name: `${stems[at]}${isTaken ? `-${at}` : ""}.${kind}.${language}` };
  });
}
