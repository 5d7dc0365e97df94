/** Reads back what a job has written, so that it is routed and shown as any other design is. */

import { assembleDesign } from "./assemble";
import { readDef } from "./def/read-def";
import type { Design } from "./design";
import { readLef } from "./lef-builder";
import type { Language, SourceFile, TextEdit } from "./source";
import { applyEdits } from "./text-edits";

export function designOfTexts(def: SourceFile, lefs: SourceFile[]): Design {
  const parsedLefs = lefs.map((lef, index) => readLef(lef, index + 1));
  return assembleDesign({ sources: [def, ...lefs], lefs: parsedLefs, def: readDef(def, 0) }).design;
}

export function lefsOf({ sources }: Design): SourceFile[] {
  return sources.filter(({ language }) => language === "lef");
}

export function sourceOfText(path: string, language: Language, text: string | Uint8Array): SourceFile {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  return { path, language, bytes, encoding: "utf-8", gzipped: false };
}

/** The design with its DEF edited, under another name. */
export function editedDesign(design: Design, edits: TextEdit[], path: string): Design {
  return designOfTexts(
    sourceOfText(path, "def", applyEdits(design.sources[design.defFile].bytes, edits)),
    lefsOf(design),
  );
}
