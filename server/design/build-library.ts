/** Merges what LEFs and a DEF define into one library, in the design's database units. */

import { FigureFlattener } from "./figures";
import { buildLayer } from "./layer-rules";
import {
  LIBRARY_SHAPES,
  PIN_DIRECTIONS,
  USES,
  type Definition,
  type Library,
  type Macro,
  type NonDefaultRule,
  type Site,
  type ViaRule,
} from "./library";
import {
  numbersOf,
  wordsOf,
  type Block,
  type DefDefinitions,
  type LibraryFile,
  type MacroDefinition,
  type RuleDefinition,
  type ViaRuleDefinition,
} from "./library-file";
import { findDefinition, findLayer } from "./lookup";
import { createTable, haveSameItems, NONE, resizeColumns } from "./table";

const MACRO_CLASSES: Macro["class"][] = ["core", "block", "pad", "cover", "ring", "endcap"];
const USUAL_DBU_PER_MICRON = 1000;

const lastExtension = new WeakMap<Library, { definitions: DefDefinitions; library: Library }>();

/** The same definitions give the same object, so an edit of the DEF keeps all that was worked out from its library. */
export function buildLibrary(lefs: LibraryFile[], definitions: DefDefinitions, dbuPerMicron: number): Library {
  const merged = mergedOnce(lefs, dbuPerMicron);
  const last = lastExtension.get(merged);
  const isSame = (key: keyof DefDefinitions): boolean =>
    haveSameItems<unknown>(definitions[key], last?.definitions[key] ?? []);
  if (last && isSame("vias") && isSame("nonDefaultRules")) return last.library;
  const library = withDefDefinitions(merged, definitions);
  lastExtension.set(merged, { definitions, library });
  return library;
}

/** The units for LEFs that are read without a DEF: the finest that any of them declares. */
export function lefDbuPerMicron(lefs: LibraryFile[]): number {
  return Math.max(0, ...lefs.flatMap((lef) => numbersOf(lef, "DATABASE"))) || USUAL_DBU_PER_MICRON;
}

/** The order in which LEFs are merged: as given, except that a technology comes before cells that repeat some layers. */
export function inMergeOrder(lefs: LibraryFile[]): LibraryFile[] {
  const most = Math.max(0, ...lefs.map(routingLayerCount));
  const technology = lefs.find((lef) => routingLayerCount(lef) === most);
  return technology ? [technology, ...lefs.filter((lef) => lef !== technology)] : lefs;
}

function routingLayerCount({ layers }: LibraryFile): number {
  return layers.filter((layer) => wordsOf(layer, "TYPE")[0] === "ROUTING").length;
}

const merges = new WeakMap<LibraryFile, { lefs: LibraryFile[]; dbuPerMicron: number; library: Library }[]>();
const MERGES_KEPT = 4;

function mergedOnce(lefs: LibraryFile[], dbuPerMicron: number): Library {
  if (lefs.length === 0) return mergeLefs(lefs, dbuPerMicron);
  const earlier = merges.get(lefs[0]) ?? [];
  const same = earlier.find((merge) => merge.dbuPerMicron === dbuPerMicron && haveSameItems(merge.lefs, lefs));
  if (same) return same.library;
  const library = mergeLefs(inMergeOrder(lefs), dbuPerMicron);
  merges.set(lefs[0], [{ lefs: [...lefs], dbuPerMicron, library }, ...earlier].slice(0, MERGES_KEPT));
  return library;
}

/** Of two definitions of a name, the first is kept. */
function mergeLefs(lefs: LibraryFile[], dbuPerMicron: number): Library {
  const all = <D extends Definition>(of: (lef: LibraryFile) => D[]): D[] => firstOfEachName(lefs.flatMap(of));
  const library: Library = {
    layers: all((lef) => lef.layers).map((layer) => buildLayer(layer, dbuPerMicron)),
    sites: all((lef) => lef.sites).map((site) => buildSite(site, dbuPerMicron)),
    vias: [],
    viaRules: [],
    nonDefaultRules: [],
    macros: [],
    shapes: createTable(LIBRARY_SHAPES),
    polygons: [],
    manufacturingGridUm: lefs.flatMap((lef) => numbersOf(lef, "MANUFACTURINGGRID"))[0] ?? 0,
    ignoresCase: lefs.some((lef) => wordsOf(lef, "NAMESCASESENSITIVE")[0] === "OFF"),
  };
  const flattener = new FigureFlattener(library, dbuPerMicron);
  library.vias = all((lef) => lef.vias).map((via) => flattener.addVia(via));
  library.viaRules = all((lef) => lef.viaRules).map((rule) => buildViaRule(library, rule));
  library.nonDefaultRules = all((lef) => lef.nonDefaultRules).map((rule) => buildRule(library, rule, dbuPerMicron));
  library.macros = all((lef) => lef.macros).map((macro) => buildMacro(library, macro, flattener, dbuPerMicron));
  library.shapes = flattener.finish();
  return library;
}

/** The DEF's vias and rules come last, and so hide a LEF's of the same name. */
function withDefDefinitions(merged: Library, { vias, nonDefaultRules }: DefDefinitions): Library {
  if (vias.length === 0 && nonDefaultRules.length === 0) return merged;
  const library = { ...merged, shapes: { ...merged.shapes }, polygons: [...merged.polygons] };
  const flattener = new FigureFlattener(library, 1, merged.shapes.count);
  library.vias = [...merged.vias, ...firstOfEachName(vias).map((via) => flattener.addVia(via))];
  library.nonDefaultRules = [
    ...merged.nonDefaultRules,
    ...firstOfEachName(nonDefaultRules).map((rule) => buildRule(library, rule, 1)),
  ];
  const added = flattener.finish();
  resizeColumns(library.shapes, merged.shapes.count + added.count);
  for (const column of Object.keys(LIBRARY_SHAPES) as (keyof typeof LIBRARY_SHAPES)[]) {
    library.shapes[column].set(added[column], merged.shapes.count);
  }
  library.shapes.count += added.count;
  return library;
}

function firstOfEachName<D extends Definition>(definitions: D[]): D[] {
  const seen = new Set<string>();
  return definitions.filter(({ name }) => !seen.has(name) && seen.add(name));
}

function definitionOf({ name, span, nameSpan }: Definition): Definition {
  return { name, span, nameSpan };
}

function pairDbu(block: Block, keyword: string, dbuPerMicron: number): [number, number] {
  const [x = 0, y = 0] = numbersOf(block, keyword);
  return [Math.round(x * dbuPerMicron) | 0, Math.round(y * dbuPerMicron) | 0];
}

function buildSite(site: Block, dbuPerMicron: number): Site {
  const [widthDbu, heightDbu] = pairDbu(site, "SIZE", dbuPerMicron);
  return { ...definitionOf(site), class: wordsOf(site, "CLASS")[0] === "PAD" ? "pad" : "core", widthDbu, heightDbu };
}

function buildViaRule(library: Library, rule: ViaRuleDefinition): ViaRule {
  const layers = rule.statements.filter(({ keyword }) => keyword === "LAYER");
  return {
    ...definitionOf(rule),
    generates: rule.generates,
    layers: layers.map(({ words }) => findLayer(library, words[0])),
  };
}

function buildRule(library: Library, rule: RuleDefinition, dbuPerUnit: number): NonDefaultRule {
  const layers = rule.layers.map(({ layer, width, spacing }) => ({
    layer: findLayer(library, layer),
    widthDbu: Math.round(width * dbuPerUnit),
    spacingDbu: spacing === undefined ? undefined : Math.round(spacing * dbuPerUnit),
  }));
  return { ...definitionOf(rule), layers: layers.filter(({ layer }) => layer !== NONE) };
}

function buildMacro(library: Library, macro: MacroDefinition, flattener: FigureFlattener, dbuPerMicron: number): Macro {
  const [className = "", subclass = ""] = wordsOf(macro, "CLASS");
  const [widthDbu, heightDbu] = pairDbu(macro, "SIZE", dbuPerMicron);
  const [originXDbu, originYDbu] = pairDbu(macro, "ORIGIN", dbuPerMicron);
  const symmetry = wordsOf(macro, "SYMMETRY");
  const siteName = macro.statements.find(({ keyword }) => keyword === "SITE")?.words[0];
  const indexIn = (list: readonly string[], words: string[]): number => Math.max(0, list.indexOf(words.join(" ")));
  return {
    ...definitionOf(macro),
    class: MACRO_CLASSES.find((known) => known === className.toLowerCase()) ?? "core",
    subclass,
    widthDbu,
    heightDbu,
    originXDbu,
    originYDbu,
    site: siteName === undefined ? NONE : findDefinition(library.sites, siteName, library.ignoresCase),
    symmetry: { x: symmetry.includes("X"), y: symmetry.includes("Y"), r90: symmetry.includes("R90") },
    pins: firstOfEachName(macro.pins).map((pin) => ({
      ...definitionOf(pin),
      direction: indexIn(PIN_DIRECTIONS, wordsOf(pin, "DIRECTION")),
      use: indexIn(USES, wordsOf(pin, "USE")),
      shapes: flattener.addFigures(pin.shapes, originXDbu, originYDbu),
    })),
    obstructions: flattener.addFigures(macro.obstructions, originXDbu, originYDbu),
    statements: macro.statements,
  };
}
