/** What goes into report.html: as much of a design and a result as fits a budget, the most useful first. */

import type { HeatMap, JobResult } from "../../protocol/job";
import { type Stack, stackForViewer } from "../../protocol/stack";
import { hotspotKey, type HostMessage } from "../../protocol/viewer-messages";
import { asPlaced } from "../design/as-placed";
import type { Design } from "../design/design";
import { emptiedDesign } from "../design/emptied";
import { halvedMap } from "../design/halved-map";
import { STATEMENTS } from "../design/layout";
import type { Library } from "../design/library";
import { createNameTable, NameReader, type NameTable } from "../design/names";
import { ROUTE_SEGMENTS } from "../design/routing";
import { isTimingLanguage, lineStartsOf } from "../design/source";
import { createTable, NONE } from "../design/table";

/** Of arrays, before compression. It bounds the time that the file takes to write, as well as its size. */
const BUDGET_BYTES = 40 * 2 ** 20;
/** `route` is run from scripts for its guides, so its report must cost little. */
const ROUTE_BUDGET_BYTES = 14 * 2 ** 20;
/** The maps together take at most this share of it. */
const MAP_SHARE = 0.3;

/** Messages for the viewer. One of them tells the reader what was left out. */
export function reportContent(
  written: Design,
  result: JobResult | undefined,
  budgetBytes = result?.report.command === "route" ? ROUTE_BUDGET_BYTES : BUDGET_BYTES,
): HostMessage[] {
  const design = result?.placement ? asPlaced(written, result.placement) : written;
  const budget = new Budget(budgetBytes);
  const maps = fittedMaps(result?.maps ?? [], MAP_SHARE * budgetBytes);
  budget.spend(maps);
  const stack = result?.stack && fittedStack(result.stack, budget);
  const shown = floorplanOf(design);
  addCells(shown, design, budget);
  const { nets, terminals, wires, placedVias, patches, special, fillShapes, fillVias } = design;
  const hasNames = shown.names === design.names;
  const linked = { ...terminals, ...unread("ownerName", "pinName", "start") };
  const hasNets = nets.count > 0 && budget.admits("nets", [nets, linked, design.netOfName], hasNames);
  if (hasNets) Object.assign(shown, { nets, terminals: linked, netOfName: design.netOfName });

  const shownResult: JobResult | undefined = result && {
    report: { ...result.report, diagnostics: [], comparison: undefined },
    findings: [],
    maps,
    stack,
  };
  if (shownResult && result?.routing) {
    const { congestion, routes } = result.routing;
    const noRoutes = { netStarts: new Uint32Array(0), segments: createTable(ROUTE_SEGMENTS) };
    if (budget.admits("congestion by layer", congestion)) {
      shownResult.routing = { congestion, routes: budget.admits("global routes", routes, hasNets) ? routes : noRoutes };
    } else budget.admits("global routes", routes, false);
  }
  if (shownResult && result?.highlights && budget.admits("highlighted shapes", result.highlights, hasNets)) {
    shownResult.highlights = result.highlights;
  }
  if (shownResult && result?.slacks) {
    const slacks = { ...result.slacks, terminalSlackNs: new Float32Array(0) };
    if (budget.admits("slacks", slacks)) shownResult.slacks = slacks;
  }
  const power = { ...special, terminals: shown.special.terminals };
  if (budget.admits("power wiring", power)) {
    const name = hasNames ? special.nets.name : special.nets.name.map((id) => copyName(design.names, id, shown.names));
    shown.special = { ...power, nets: { ...special.nets, name } };
  }
  if (budget.admits("signal wiring", [wires, patches], hasNets)) Object.assign(shown, { wires, patches });
  if (budget.admits("signal vias", placedVias, hasNets)) shown.placedVias = placedVias;
  if (budget.admits("metal fill", [fillShapes, fillVias])) Object.assign(shown, { fillShapes, fillVias });
  const guides = result?.guides ?? design.guides;
  if (guides && budget.admits("guides", guides.boxes, hasNets)) shown.guides = { ...guides, source: undefined };

  const messages: HostMessage[] = [
    { type: "design", design: shown },
    { type: "result", result: shownResult },
  ];
  const waived = result?.report.hotspots?.filter((hotspot) => hotspot.waived) ?? [];
  messages.push({ type: "waivers", keys: waived.map(hotspotKey) });
  const pooled = maps.some((map, at) => map !== result?.maps[at]);
  const text = [
    budget.leftOut.length > 0 && `To stay small, this report leaves out: ${budget.leftOut.join(", ")}.`,
    pooled && "Its maps are coarser than those in maps/: each tile shows the worst of those that it joins.",
  ].filter(Boolean);
  if (text.length > 0) messages.push({ type: "notice", severity: "information", text: text.join(" ") });
  return messages;
}

/** Without its routes and guides, if those do not fit. */
function fittedStack(whole: Stack, budget: Budget): Stack | undefined {
  const stack = stackForViewer(whole);
  const designs = stack.designs.map((design) => ({
    ...design,
    library: usedLibrary(design),
    statements: createTable(STATEMENTS),
  }));
  const [one, other] = stack.tiers.map((tier) => ({ ...tier, routing: undefined, guides: undefined }));
  const bare: Stack = { ...stack, designs, tiers: [one, other] };
  if (!budget.admits("the two sides or dies", bare)) return undefined;
  return budget.admits("their global routes", stack.tiers) ? { ...bare, tiers: stack.tiers } : bare;
}

class Budget {
  readonly leftOut: string[] = [];

  constructor(private bytesLeft: number) {}

  spend(value: unknown): void {
    this.bytesLeft -= arrayBytes(value);
  }

  /** A part that is not `usable` needs another that was left out. */
  admits(title: string, part: unknown, usable = true): boolean {
    const bytes = arrayBytes(part);
    const fits = usable && bytes <= Math.max(0, this.bytesLeft);
    if (fits) this.bytesLeft -= bytes;
    else if (bytes > 0) this.leftOut.push(title);
    return fits;
  }
}

function arrayBytes(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce((sum: number, field) => sum + arrayBytes(field), 0);
}

/** Empty columns, for those that the viewer never reads. */
function unread(...columns: string[]): object {
  return Object.fromEntries(columns.map((name) => [name, new Int32Array(0)]));
}

function fittedMaps(maps: HeatMap[], bytes: number): HeatMap[] {
  const fitted = (map: HeatMap): HeatMap =>
    map.values.length > 1 && map.values.byteLength > bytes / maps.length ? fitted(halvedMap(map)) : map;
  return maps.map(fitted);
}

/** The parts that are small in any design. Names come later, so the IO pins have a table of their own. */
function floorplanOf(design: Design): Design {
  const { die, diePolygon, rows, tracks, gcellGrids, regions, blockages, blockageShapes, ioPinShapes, ioPinVias } =
    design;
  const names = createNameTable();
  const copied = (ids: Int32Array): Int32Array => ids.map((id) => copyName(design.names, id, names));
  return {
    ...emptiedDesign(design),
    ...{ die, diePolygon, rows, tracks, gcellGrids, regions, blockages, blockageShapes, ioPinShapes, ioPinVias, names },
    ioPins: { ...design.ioPins, name: copied(design.ioPins.name), netName: copied(design.ioPins.netName) },
    library: usedLibrary(design),
    sources: design.sources.map((source) => ({ ...source, bytes: new Uint8Array(0), lineStarts: new Uint32Array(0) })),
  };
}

function addCells(shown: Design, design: Design, budget: Budget): void {
  const { count, master, x, y, orientation, status, name, start, end, region } = design.components;
  const placed = { count, master, x, y, orientation, status };
  if (!budget.admits("cells", placed)) return void budget.leftOut.push("names and lines");
  const nameless = { ...shown.components, ...placed, name: new Int32Array(count).fill(NONE) };
  const { names, ioPins, componentOfName, ioPinOfName } = design;
  shown.halos = design.halos;
  shown.components = nameless;
  // Counting the lines takes a pass over the text, so they are judged by a guess first.
  const layoutSources = design.sources.filter(({ language }) => !isTimingLanguage(language));
  const lineBytes = layoutSources.map(({ bytes }) => bytes.subarray(0, bytes.length * LINE_BYTES_PER_BYTE));
  if (!budget.admits("names and lines", [names, name, start, end, region, componentOfName, ioPinOfName, lineBytes]))
    return;
  Object.assign(shown, { names, ioPins, componentOfName, ioPinOfName });
  shown.components = { ...nameless, name, start, end, region };
  // The timing files come last, and nothing that is drawn lies in them.
  layoutSources.forEach((source, file) => (shown.sources[file].lineStarts = lineStartsOf(source)));
}

/** Four bytes for each line of about forty. */
const LINE_BYTES_PER_BYTE = 0.1;

function copyName(from: NameTable, id: number, to: NameTable): number {
  return id === NONE ? NONE : new NameReader(to, from.bytes).intern(from.starts[id], from.starts[id + 1]);
}

/** Macros keep their indices, but those that no cell uses lose their pins. Statements as text are never drawn. */
function usedLibrary({ library, components }: Design): Library {
  const used = new Uint8Array(library.macros.length);
  for (const master of components.master) if (master !== NONE) used[master] = 1;
  return {
    ...library,
    layers: library.layers.map((layer) => ({ ...layer, statements: [] })),
    macros: library.macros.map((macro, at) => ({ ...macro, statements: [], pins: used[at] ? macro.pins : [] })),
  };
}
