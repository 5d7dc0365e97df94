/** The cells of all of a design's Liberty files, by name. Each is read when it is first asked for. */

import type { Design } from "../design";
import type { Finding } from "../finding";
import type { Definition } from "../library";
import { wordsOf } from "../library-file";
import { findDefinition } from "../lookup";
import { NONE } from "../table";
import type { LibertyHeader, TimingCell } from "./cells";
import { readCell } from "./read-cell";
import type { LibertyFile, LibertyLibrary } from "./read-liberty";

interface Entry {
  library: LibertyLibrary;
  definition: Definition;
}

/** An edit of the DEF makes a new design with the same definitions, whose cells need not be read again. */
const readCells = new WeakMap<Definition, ReturnType<typeof readCell>>();

export class CellCatalogue {
  /** Those that have been asked for, and what reading them found. */
  readonly cells: TimingCell[] = [];
  readonly findings: Finding[] = [];
  /** Where several files define a name, the first holds. */
  readonly entries = new Map<string, Entry>();
  readonly repeated: Entry[] = [];
  private readonly indexOfName = new Map<string, number>();

  constructor(
    private readonly design: Design,
    private readonly files: LibertyFile[] = design.timingFiles?.liberties ?? [],
  ) {
    for (const library of this.libraries) {
      for (const definition of library.cells) {
        if (this.entries.has(definition.name)) this.repeated.push({ library, definition });
        else this.entries.set(definition.name, { library, definition });
      }
    }
  }

  get libraries(): LibertyLibrary[] {
    return this.files.flatMap(({ libraries }) => libraries);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  /** Of the library that has the most of the design's components. Its units are the SDC's, whatever the files' order. */
  get mainHeader(): LibertyHeader | undefined {
    const counts = new Map(this.libraries.map((library) => [library, 0]));
    componentCounts(this.design).forEach((count, macro) => {
      const library = this.entries.get(this.design.library.macros[macro].name)?.library;
      if (library) counts.set(library, (counts.get(library) ?? 0) + count);
    });
    return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0].header;
  }

  /** An index into `cells`, or NONE. A master that no Liberty file has takes the cell of its LEF's EEQ. */
  indexOf(name: string): number {
    const { macros } = this.design.library;
    const macro = this.entries.has(name) ? undefined : macros[findDefinition(macros, name)];
    const entry = this.entries.get((macro && wordsOf(macro, "EEQ").at(0)) ?? name);
    if (!entry) return NONE;
    const known = this.indexOfName.get(name);
    if (known !== undefined) return known;
    const { library, definition } = entry;
    const read =
      readCells.get(definition) ?? readCell(this.design.sources[definition.span.file].bytes, library, definition);
    readCells.set(definition, read);
    this.findings.push(...read.findings);
    this.indexOfName.set(name, this.cells.length);
    return this.cells.push(read.cell) - 1;
  }

  cellNamed(name: string): TimingCell | undefined {
    return this.cells[this.indexOf(name)];
  }

  cellOfComponent(component: number): TimingCell | undefined {
    const { library, components } = this.design;
    return this.cellNamed(library.macros[components.master[component]]?.name ?? "");
  }
}

/** For each macro of the library. */
export function componentCounts({ library, components }: Design): Int32Array {
  const counts = new Int32Array(library.macros.length);
  for (const master of components.master) if (master !== NONE) counts[master]++;
  return counts;
}
