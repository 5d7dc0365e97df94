/** Reads back what a job has written, so that it is routed and shown as any other design is. */

import { assembleDesign } from "./assemble";
import { readDef } from "./def/read-def";
import type { Design } from "./design";
import { readLef } from "./lef-builder";
import type { Library } from "./library";
import { findLayer } from "./lookup";
import { withBackside } from "./sides";
import type { Language, SourceFile, TextEdit } from "./source";
import { applyEdits } from "./text-edits";

/** Layers that lie on the back in `parent` do so here too, since a setting may have put them there. */
export function designOfTexts(def: SourceFile, lefs: SourceFile[], parent: Library | undefined): Design {
  const parsedLefs = lefs.map((lef, index) => readLef(lef, index + 1));
  const { design } = assembleDesign({ sources: [def, ...lefs], lefs: parsedLefs, def: readDef(def, 0) });
  const isUnmarked = (name: string): boolean =>
    design.library.layers[findLayer(design.library, name)]?.backside === false;
  return withBackside(
    design,
    parent?.layers.flatMap(({ name, backside }) => (backside && isUnmarked(name) ? name : [])),
  );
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
    design.library,
  );
}
