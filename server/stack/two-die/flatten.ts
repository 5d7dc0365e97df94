/** A design's netlist and floorplan, apart from each other, so that the one can be laid on a smaller copy of the other. */

import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { lefsOf } from "../../design/from-texts";
import { areaOf, type Box, emptyHull, growToInclude, Orientation } from "../../design/geometry";
import { EVERY_COMPONENT, IO_PIN_OWNER, PlacementStatus } from "../../design/layout";
import { isSupply, type Site } from "../../design/library";
import { findDefinition, findLayer } from "../../design/lookup";
import { nameOf } from "../../design/names";
import { NONE } from "../../design/table";
import { counted } from "../../design/wording";
import { deriveRows } from "../../place/from-design/derived-rows";
import { commonestHeight, rowPieces } from "../../place/from-design/free-space";
import { Role } from "../../place/from-design/role";
import { componentRoles } from "../../place/from-design/roles";
import type { FlatNet, FlatNetlist, Floor } from "./die-def";

/** Logic and blocks, on signal and clock nets. IO pins have no places yet. */
export function flatNetlist(design: Design, note: (sentence: string) => void): FlatNetlist {
  const { components, library, nets, terminals, ioPins, names } = design;
  const status = new Uint8Array(components.count).fill(PlacementStatus.Placed);
  const roles = componentRoles({ ...design, components: { ...components, status } });
  const cells: FlatNetlist["cells"] = [];
  const cellOfComponent = Int32Array.from(roles, (role, component) => {
    const macro = library.macros[components.master[component]];
    if (role !== Role.Moves && macro.class !== "block") return NONE;
    return cells.push({ name: nameOf(names, components.name[component]), master: macro.name }) - 1;
  });
  if (cells.length === 0) throw new InputError("The design has no cells to place on two dies.");
  const flatNets: FlatNet[] = [];
  const tied = terminals.net.filter((net, at) => {
    const pin = library.macros[components.master[terminals.component[at]]]?.pins[terminals.pin[at]];
    return isSupply(nets.use[net]) && pin !== undefined && !isSupply(pin.use);
  }).length;
  if (tied > 0) note(`Left unconnected, as the power nets are left out: ${counted(tied, "signal pin")} tied to them.`);
  for (let net = 0; net < nets.count; net++) {
    if (isSupply(nets.use[net])) continue;
    const own: FlatNet = { name: nameOf(names, nets.name[net]), use: nets.use[net], pins: [], ioPins: [] };
    for (let at = nets.firstTerminal[net], end = at + nets.terminalCount[net]; at < end; at++) {
      const [component, pin] = [terminals.component[at], terminals.pin[at]];
      if (component === EVERY_COMPONENT) {
        throw new InputError(
          `two-die needs the pins of the net ${own.name} by name, and the DEF gives them as ( * PIN ).`,
        );
      }
      if (pin === NONE) continue;
      if (component === IO_PIN_OWNER)
        own.ioPins.push({ name: nameOf(names, ioPins.name[pin]), direction: ioPins.direction[pin] });
      if (component < 0) continue;
      const { name, pins } = library.macros[components.master[component]];
      if (cellOfComponent[component] === NONE) {
        throw new InputError(`two-die places a core without its pads, and the net ${own.name} ends on one, a ${name}.`);
      }
      own.pins.push({ cell: cellOfComponent[component], pin: pins[pin].name });
    }
    if (own.pins.length + own.ioPins.length > 0) flatNets.push(own);
  }
  const dropped = components.count - cells.length;
  note(
    "Both the one die and the two get new floorplans, without power wiring, blockages and regions" +
      (dropped > 0 ? `, and without ${counted(dropped, "tap or fill cell", "taps and fill cells")}.` : "."),
  );
  return { name: design.name || "design", cells, nets: flatNets };
}

/** The box round the rows, and their commonest site. */
export function coreAndSite(given: Design): { core: Box; site: Site } {
  const design = rowPieces(given).length > 0 ? given : { ...given, rows: deriveRows(given) };
  const pieces = rowPieces(design);
  const core = emptyHull();
  for (const piece of pieces) growToInclude(core, piece);
  const height = commonestHeight(pieces);
  const sites = design.rows.map(({ site }) => design.library.sites[site]);
  return { core, site: sites.find((site) => site?.heightDbu === height && site.class !== "pad") as Site };
}

/** The design's core with its sides times `scale`, in its margins, filled with rows of the library that `of` has. */
export function scaledFloor(design: Design, scale: number, of = design): Floor {
  const { core, site: ownSite } = coreAndSite(design);
  const { die, dbuPerMicron, dividerCharacter, busBitCharacters, symbols } = design;
  const height = Math.max(1, Math.round((scale * (core.y1 - core.y0)) / ownSite.heightDbu)) * ownSite.heightDbu;
  const width = Math.ceil((scale ** 2 * areaOf(core)) / height / ownSite.widthDbu - 1e-9) * ownSite.widthDbu;
  const outline = { ...die, x1: core.x0 + width + die.x1 - core.x1, y1: core.y0 + height + die.y1 - core.y1 };
  const site = of === design ? ownSite : siteOfCells(of, design);
  const rows = Array.from({ length: Math.floor(height / site.heightDbu) }, (_, row) => ({
    ...{ site: site.name, x: core.x0, y: core.y0 + row * site.heightDbu },
    orientation: row % 2 === 0 ? Orientation.N : Orientation.FS,
    ...{ count: Math.floor(width / site.widthDbu), step: site.widthDbu },
  }));
  const tracks = design.tracks.flatMap(({ axis, origin, step, count, layerSymbols }) => {
    const layers = layerSymbols
      .map((symbol) => nameOf(symbols, symbol))
      .filter((name) => findLayer(of.library, name) !== NONE);
    const kept = Math.min(count, Math.ceil((outline[`${axis}1`] - origin) / step));
    const isOfUse = layers.length > 0 && kept > 0;
    return isOfUse
      ? [`TRACKS ${axis.toUpperCase()} ${origin} DO ${kept} STEP ${step} LAYER ${layers.join(" ")} ;`]
      : [];
  });
  const header = [
    `DIVIDERCHAR "${dividerCharacter}" ;`,
    `BUSBITCHARS "${busBitCharacters}" ;`,
    `UNITS DISTANCE MICRONS ${dbuPerMicron} ;`,
  ];
  return { lefs: lefsOf(of), library: of.library, header, outline, rows, tracks };
}

/** That of the lowest of the design's masters, as another library has them. */
function siteOfCells({ library }: Design, design: Design): Site {
  const used = [...new Set(design.components.master)].map((master) => design.library.macros[master].name);
  const macros = used.flatMap((name) => library.macros[findDefinition(library.macros, name)] ?? []);
  const sites = macros.flatMap(({ site }) => library.sites[site] ?? []).sort((a, b) => a.heightDbu - b.heightDbu);
  if (sites.length === 0)
    throw new InputError("No cell of the top die's library names a SITE, so it can have no rows.");
  return sites[0];
}
