/** Reads a case of the ICCAD 2022 contest's problem B: 3D placement with die-to-die vertical connections. */

import { quoted } from "../bookshelf/line-reader";
import type { Box } from "../geometry";
import type { ContestText } from "./contest";
import { Scanner } from "./scanner";

export interface ContestCell {
  name: string;
  width: number;
  height: number;
  /** From the lower left corner. */
  pins: Map<string, { x: number; y: number }>;
}

export interface ContestDie {
  cells: Map<string, ContestCell>;
  /** In percent of the outline. */
  mostUtilization: number;
  rows: { x: number; y: number; length: number; height: number; count: number };
}

export interface TwoDieCase {
  outline: Box;
  top: ContestDie;
  bottom: ContestDie;
  terminal: { width: number; height: number; spacing: number };
  instances: { name: string; master: string }[];
  nets: { name: string; pins: { instance: number; pin: string }[] }[];
}

const MOST_COORDINATE = 2 ** 30;
const MOST_ROWS = 100_000;
/** Rows of cells or of terminals, times their length in units. The contest's largest case has an eighth of this. */
const MOST_SITES = 200_000_000;

class CaseReader extends Scanner {
  /** Begins a line. */
  keyword(wanted: string): this {
    this.skipBlanks();
    const start = this.at;
    if (this.word().toLowerCase() === wanted.toLowerCase()) return this;
    this.at = start;
    return this.expected(wanted);
  }

  name(what: string): string {
    if (this.endsLine()) this.expected(what);
    return new TextDecoder().decode(this.bytes.subarray(this.skipWord(), this.at));
  }

  /** A name that must not be among the `known` ones. */
  newName(what: string, known: { has(name: string): boolean }): string {
    const name = this.name(`the name of a ${what}`);
    if (known.has(name)) this.fail(`There is a ${what} named ${quoted(name)} already.`, this.at - name.length);
    return name;
  }

  known<Value>(what: string, known: Map<string, Value>, name = this.name(`the name of a ${what}`)): Value {
    return known.get(name) ?? this.fail(`There is no ${what} named ${quoted(name)}.`, this.at - name.length);
  }

  whole(what: string, least = 0, most = MOST_COORDINATE): number {
    return this.wholeNumber(what, least, most);
  }

  /** Reads a count, and that many entries. */
  each(what: string, read: () => unknown, least = 0): void {
    for (let left = this.whole(`the number of ${what}`, least); left > 0; left--) read();
  }
}

export function readTwoDieCase(file: ContestText): TwoDieCase {
  const reader = new CaseReader(file);
  const technologies = new Map<string, ContestDie["cells"]>();
  reader
    .keyword("NumTechnologies")
    .each(
      "technologies",
      () => technologies.set(reader.keyword("Tech").newName("technology", technologies), readCells(reader)),
      1,
    );
  const x0 = reader.keyword("DieSize").whole("the die's left edge", -MOST_COORDINATE);
  const y0 = reader.whole("the die's lower edge", -MOST_COORDINATE);
  const outline = {
    x0,
    y0,
    x1: reader.whole("the die's right edge", x0 + 1),
    y1: reader.whole("its upper edge", y0 + 1),
  };
  const sides = ["Top", "Bottom"];
  const limits = sides.map((side) => reader.keyword(`${side}DieMaxUtil`).number("a percentage", 0, 100));
  const rows = sides.map((side) => readRows(reader.keyword(`${side}DieRows`), outline));
  const [top, bottom] = sides.map((side, at) => ({
    cells: reader.keyword(`${side}DieTech`).known("technology", technologies),
    mostUtilization: limits[at],
    rows: rows[at],
  }));
  const terminal = {
    width: reader.keyword("TerminalSize").whole("a terminal's width", 1),
    height: reader.whole("a terminal's height", 1),
    spacing: reader.keyword("TerminalSpacing").whole("the terminals' spacing"),
  };
  const terminalRows = (outline.y1 - y0) / (terminal.height + terminal.spacing);
  if (terminalRows > MOST_ROWS || terminalRows * (outline.x1 - x0) > MOST_SITES) {
    reader.fail(`The die is too large for terminals of this size: their rows may be ${MOST_SITES} units long in all.`);
  }
  const netlist = readNetlist(reader, [top, bottom]);
  if (reader.skipBlanks()) reader.expected("the end of the file after the last net");
  return { outline, top, bottom, terminal, ...netlist };
}

function readCells(reader: CaseReader): ContestDie["cells"] {
  const cells: ContestDie["cells"] = new Map();
  reader.each("library cells", () => {
    const name = reader.keyword("LibCell").newName("library cell", cells);
    const [width, height] = [reader.whole("the cell's width", 1), reader.whole("the cell's height", 1)];
    const pins: ContestCell["pins"] = new Map();
    reader.each("pins", () =>
      pins.set(reader.keyword("Pin").newName("pin", pins), {
        x: reader.whole("the pin's x", -MOST_COORDINATE),
        y: reader.whole("the pin's y", -MOST_COORDINATE),
      }),
    );
    cells.set(name, { name, width, height, pins });
  });
  return cells;
}

function readRows(reader: CaseReader, outline: Box): ContestDie["rows"] {
  const x = reader.whole("the rows' left edge", outline.x0, outline.x1 - 1);
  const y = reader.whole("the rows' lower edge", outline.y0, outline.y1 - 1);
  const length = reader.whole("the rows' length", 1, outline.x1 - x);
  const height = reader.whole("the rows' height", 1, outline.y1 - y);
  const count = reader.whole(
    "the number of rows",
    1,
    Math.floor(Math.min(MOST_ROWS, MOST_SITES / length, (outline.y1 - y) / height)),
  );
  return { x, y, length, height, count };
}

function readNetlist(reader: CaseReader, dies: ContestDie[]): Pick<TwoDieCase, "instances" | "nets"> {
  const instances: TwoDieCase["instances"] = [];
  const instanceOfName = new Map<string, number>();
  const readInstance = (): void => {
    const name = reader.keyword("Inst").newName("cell instance", instanceOfName);
    const master = reader.name("the name of a library cell");
    for (const { cells } of dies) reader.known("library cell", cells, master);
    instanceOfName.set(name, instances.push({ name, master }) - 1);
  };
  reader.keyword("NumInstances").each("instances", readInstance, 1);
  const nets = new Map<string, TwoDieCase["nets"][number]>();
  reader.keyword("NumNets").each("nets", () => {
    const name = reader.keyword("Net").newName("net", nets);
    const pins: TwoDieCase["nets"][number]["pins"] = [];
    reader.each("pins", () => {
      const path = reader.keyword("Pin").name("INSTANCE/PIN");
      const slash = path.lastIndexOf("/");
      if (slash < 1) reader.fail(`Expected INSTANCE/PIN, but found ${quoted(path)}.`, reader.at - path.length);
      const [instance, pin] = [
        reader.known("cell instance", instanceOfName, path.slice(0, slash)),
        path.slice(slash + 1),
      ];
      const { master } = instances[instance];
      for (const { cells } of dies) reader.known(`pin of ${master}`, (cells.get(master) as ContestCell).pins, pin);
      pins.push({ instance, pin });
    });
    nets.set(name, { name, pins });
  });
  return { instances, nets: [...nets.values()] };
}
