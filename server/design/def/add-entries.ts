/** Adds entries to a counted section of a DEF, or takes some out. */

import type { Design } from "../design";
import type { DefEditor } from "./def-editor";

/** The sections that follow each one in a DEF. */
const ORDER = [
  "COMPONENTS",
  "PINS",
  "PINPROPERTIES",
  "BLOCKAGES",
  "SLOTS",
  "FILLS",
  "SPECIALNETS",
  "NETS",
  "SCANCHAINS",
  "GROUPS",
];

/** Each entry is without its dash and its semicolon. `removedCount` entries have been taken out by other edits. */
export function addEntries(
  editor: DefEditor,
  { sections }: Design,
  keyword: string,
  entries: string[],
  removedCount = 0,
): void {
  if (entries.length + removedCount === 0) return;
  const text = entries.map((entry) => `  - ${entry} ;\n`).join("");
  const section = sections.findLast((own) => own.keyword === keyword && own.counts);
  if (section?.counts) {
    const { extent, found } = section.counts;
    editor.replace(extent.start, extent.end, String(found + entries.length - removedCount));
    const starts: number[] = [];
    editor.forEachToken(section.start, section.end, ({ start }) => starts.splice(0, starts.push(start) - 2));
    editor.replace(starts[0], starts[0], text);
    return;
  }
  const later = ORDER.slice(ORDER.indexOf(keyword));
  const whole = `${keyword} ${entries.length} ;\n${text}END ${keyword}`;
  const next = sections.find((own) => later.includes(own.keyword));
  const last = sections.findLast((own) => own.counts) ?? sections[sections.length - 1];
  if (next) editor.replace(next.start, next.start, `${whole}\n`);
  else editor.replace(last.end, last.end, `\n${whole}`);
}
