/** `two-die` on a DEF: the design on two dies of a smaller footprint, beside the same placer's result on one. */

import { asPlaced } from "../../design/as-placed";
import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { designOfTexts, lefsOf } from "../../design/from-texts";
import { areaOf, type Box } from "../../design/geometry";
import { PlacementStatus } from "../../design/layout";
import { findDefinition, findIoPin, findLayer } from "../../design/lookup";
import { nameOf } from "../../design/names";
import { macroPinHull } from "../../design/pin-centres";
import type { SourceFile } from "../../design/source";
import { NONE } from "../../design/table";
import { formatNumber } from "../../design/wording";
import { type EngineContext, partOf } from "../../engine/context";
import { assignPins, openPins } from "../../place/from-design/io-pins";
import { placeOptions } from "../../place/options";
import { placeDesign } from "../../place/place-design";
import { derivedDesign } from "../../stand-in/derived-design";
import type { StackOptions } from "../options";
import type { StackInput, StackPlan } from "../plan";
import { routeAs, routedRows, sumOfRouting, tierParts } from "../tiers";
import { designOfDie, type FlatNetlist, type Floor } from "./die-def";
import { coreAndSite, flatNetlist, scaledFloor } from "./flatten";
import { BOTTOM, TOP } from "./problem";
import { stackDies } from "./stack-dies";

const PROGRESS = { placedOnOne: 0.2, routedOnOne: 0.3, placedOnTwo: 0.9 };

export async function stackDesign(
  { design, topLefs }: StackInput,
  options: StackOptions,
  context: EngineContext,
): Promise<StackPlan> {
  const { dbuPerMicron } = design;
  const flat = flatNetlist(design, context.note);
  const top = topLibrary(design, topLefs, options.topScale, flat);
  const scale = Math.sqrt(options.footprint);
  const floors = [scaledFloor(design, scale), scaledFloor(design, scale, top)];

  const oneFloor = scaledFloor(design, 1);
  const unplaced = designOfDie("single.def", oneFloor, withPinsAs(design, oneFloor, flat), () => "unplaced");
  const onOne = await placeDesign(unplaced, placeOptions.parse({}), partOf(context, 0, PROGRESS.placedOnOne));
  const single = asPlaced(unplaced, onOne.placement);
  const routedOnOne = await routeAs(single, options, partOf(context, PROGRESS.placedOnOne, PROGRESS.routedOnOne));

  const topmost = routedOnOne.routing.congestion.layers.findLast(({ carriesWires }) => carriesWires)?.layer ?? NONE;
  const { name, widthDbu } = design.library.layers[topmost];
  const wanted = options.terminalUm ? options.terminalUm * dbuPerMicron : coreAndSite(design).site.heightDbu / 2;
  const grid = 2 * Math.max(1, Math.round(design.library.manufacturingGridUm * dbuPerMicron));
  const side = grid * Math.ceil(Math.max(wanted, options.terminalUm ? 0 : widthDbu) / grid);
  const hasSameTop = findLayer(top.library, name) !== NONE;
  if (side > wanted + grid)
    context.note(
      `A terminal is as wide as a wire of ${name}, ${formatNumber(side / dbuPerMicron)} µm. terminalUm or --layers makes it smaller.`,
    );
  const pair = {
    netlist: withPinsAs(single, floors[TOP], flat),
    floors,
    mostAreas: [
      options.bottomUtilization * rowArea(floors[BOTTOM], design),
      options.topUtilization * rowArea(floors[TOP], top),
    ],
    terminal: { width: side, height: side, spacing: side, step: 2 * side },
    terminalLayers: [
      name,
      hasSameTop ? name : (top.library.layers.findLast(({ type }) => type === "routing")?.name ?? name),
    ],
  };
  const part = partOf(context, PROGRESS.routedOnOne, PROGRESS.placedOnTwo);
  const { stack, statistics, lengthsDbu, placement, terminalNets } = await stackDies(pair, options, part, dbuPerMicron);

  const routed = [];
  for (const [at, tier] of stack.tiers.entries()) {
    const own =
      at === 0 && !hasSameTop
        ? { ...options, layers: undefined, clockLayers: undefined, adjustLayers: undefined }
        : options;
    routed.push(await routeAs(stack.designs[at], own, partOf(context, PROGRESS.placedOnTwo, 1)));
    const parts = tierParts(routed[at]);
    Object.assign(tier, parts, { maps: [...parts.maps, ...tier.maps] });
  }
  const standIn = options.topScale === 1 ? [] : lefsOf(top).filter((lef) => !topLefs.includes(lef));
  stack.files.push(...standIn.map(({ path, bytes }) => ({ name: path, bytes })));
  const [wirelength, terminals] = [(lengthsDbu[BOTTOM] + lengthsDbu[TOP]) / dbuPerMicron, placement.terminals.length];
  const table = [
    { name: "HPWL (µm)", single: onOne.hpwlUm, stacked: wirelength },
    ...routedRows(routedOnOne.figures, sumOfRouting(routed)),
    {
      name: "Footprint (µm²)",
      single: areaOf(oneFloor.outline) / dbuPerMicron ** 2,
      stacked: areaOf(floors[TOP].outline) / dbuPerMicron ** 2,
    },
    { name: "Bonding terminals", stacked: terminals },
  ];
  const rows = placement.terminals.map(({ x, y }, at) => [
    flat.nets[terminalNets[at]].name,
    x / dbuPerMicron,
    y / dbuPerMicron,
  ]);
  return {
    stack,
    statistics,
    routing: sumOfRouting(routed),
    figures: { wirelength, unit: "µm", terminals, columns: { single: "One die", stacked: "Two dies" }, table },
    tables: [{ name: "terminals", rows: [["net", "x_um", "y_um"], ...rows] }],
  };
}

function rowArea({ rows }: Floor, { library }: Design): number {
  const heightOf = (site: string): number => library.sites[findDefinition(library.sites, site)].heightDbu;
  return rows.reduce((sum, { site, count, step }) => sum + count * step * heightOf(site), 0);
}

/** The design, linked to the top die's library. Cell LEFs without layers take the design's. */
function topLibrary(design: Design, lefs: SourceFile[], topScale: number, { cells, nets }: FlatNetlist): Design {
  const def = design.sources[design.defFile];
  let top = lefs.length > 0 ? designOfTexts(def, lefs, design.library) : design;
  const own = new Set(top.library.macros.map(({ name }) => name));
  if (!top.library.layers.some(({ type }) => type === "routing"))
    top = designOfTexts(def, [...lefs, ...lefsOf(design)], design.library);
  const missing = cells.find(({ master }) => !own.has(master));
  if (missing)
    throw new InputError(`The top die's LEFs do not define ${missing.master}, the master of ${missing.name}.`);
  for (const { cell, pin } of top === design ? [] : nets.flatMap(({ pins }) => pins)) {
    const { pins, name } = top.library.macros[findDefinition(top.library.macros, cells[cell].master)];
    const found = pins[findDefinition(pins, pin)];
    const isDrawn = found !== undefined && Number.isFinite(macroPinHull(top.library, found).x0);
    if (!isDrawn) throw new InputError(`In the top die's LEFs, ${name} has no pin ${pin} with a shape.`);
  }
  return topScale === 1 ? top : derivedDesign(top, "scaled", { scale: topScale });
}

/** Each IO pin gets the slot at the floor's edge that is nearest to where `model` has it, in proportion. */
function withPinsAs(model: Design, floor: Floor, netlist: FlatNetlist): FlatNetlist {
  const ofPins = { ...netlist, cells: [], nets: netlist.nets.map((net) => ({ ...net, pins: [] })) };
  const bare = designOfDie("pins.def", floor, ofPins, () => undefined);
  const open = openPins(bare, new Uint8Array(0), []);
  if (!open) return netlist;
  const along = (axis: "x" | "y", value: number): number => {
    const [low, high] = [`${axis}0`, `${axis}1`] as (keyof Box)[];
    return (
      bare.die[low] + ((value - model.die[low]) * (bare.die[high] - bare.die[low])) / (model.die[high] - model.die[low])
    );
  };
  const names = open.ioPins.map((ioPin) => nameOf(bare.names, bare.ioPins.name[ioPin]));
  const originals = names.map((name) => findIoPin(model, name));
  if (originals.some((ioPin) => model.ioPins.status[ioPin] === PlacementStatus.Unplaced)) return netlist;
  const wanted = originals.map((ioPin) => {
    const [x, y] = [along("x", model.ioPins.x[ioPin]), along("y", model.ioPins.y[ioPin])];
    return { x0: x, y0: y, x1: x, y1: y };
  });
  const shapes = new Map(
    assignPins(bare, open, wanted).map((pin, at) => [
      names[at],
      { ...pin, layer: bare.library.layers[pin.layer].name },
    ]),
  );
  const nets = netlist.nets.map((net) => ({
    ...net,
    ioPins: net.ioPins.map((pin) => ({ ...pin, shape: shapes.get(pin.name) })),
  }));
  return { ...netlist, nets };
}
