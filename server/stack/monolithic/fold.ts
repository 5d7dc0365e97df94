/** `monolithic`: wires short nets on the tracks that folding frees, and routes the rest. See docs/methods/monolithic.md. */

import type { Stack, Tier } from "../../../protocol/stack";
import { addEntries } from "../../design/def/add-entries";
import { DefEditor } from "../../design/def/def-editor";
import { wiringEdits } from "../../design/def/wiring-edits";
import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { editedDesign } from "../../design/from-texts";
import { isSupply } from "../../design/library";
import { findLayer } from "../../design/lookup";
import { chosenTerminals, sideView } from "../../design/side-view";
import { layersOfSide, Side } from "../../design/sides";
import { applyEdits } from "../../design/text-edits";
import type { NetWiring, Wire } from "../../design/wiring";
import { pinBoxes } from "../../detail/check/connectivity";
import { type EngineContext, partOf } from "../../engine/context";
import { planTracks } from "../../predict/tracks/plan-tracks";
import { trackStatistics } from "../../predict/tracks/report";
import type { RouteResult } from "../../route/router";
import { loadSolver } from "../../solver/highs";
import { limitsOf } from "../../solver/options";
import { SolverTally } from "../../solver/tally";
import { FOLDED_LAYERS, type Folding, foldingOf, trackOffsetDbu } from "../../stand-in/folded";
import type { StackOptions } from "../options";
import type { StackPlan } from "../plan";
import { routeAs, routedRows, tierParts } from "../tiers";
import { chooseTiers } from "./choose-tiers";
import { findPanels, type PanelNet } from "./panels";
import { assignTracks, fitByColumns } from "./tracks";

const [BOTTOM, TOP] = [0, 1];
const PROGRESS = { chosen: 0.3, routedWithAll: 0.65 };

/** `design` has folded cells. */
export async function foldCells(design: Design, options: StackOptions, context: EngineContext): Promise<StackPlan> {
  const folding = foldingOf(design);
  const { freeTracks = folding.freeTracks } = options;
  if (freeTracks > folding.freeTracks)
    throw new InputError(`Folding frees ${folding.freeTracks} tracks, so freeTracks cannot be ${freeTracks}.`);
  context.stage("panels", "Choosing nets for the tiers");
  const panels = findPanels(design, folding);
  const [solver, tally] = [await loadSolver(), new SolverTally()];
  const groups = panels.flatMap(({ y, candidates }, at) => {
    const tiers = chooseTiers(candidates, solver, limitsOf(options), tally);
    context.progress((PROGRESS.chosen * at) / panels.length);
    return [BOTTOM, TOP].map((tier) => ({ y, tier, nets: candidates.filter((net) => tiers.get(net) === tier) }));
  });
  const layers = FOLDED_LAYERS.map((name) => findLayer(design.library, name));
  const neighbours = panels.flatMap(({ y, neighbours: own }) =>
    own.map((net) => wiringOf(net, net.south.length > 0 ? -1 : folding.freeTracks, y, layers[TOP], folding)),
  );
  const spare = (folding.freeTracks - freeTracks) >> 1;
  const onTracks = groups.flatMap(({ y, tier, nets }) =>
    Array.from(assignTracks(nets, freeTracks), ([net, track]) =>
      wiringOf(net, spare + track, y, layers[tier], folding),
    ),
  );
  const wiring = [...neighbours, ...onTracks];
  const folded = editedDesign(design, wiringEdits(design, { nets: wiring, replaces: true }), "folded.def");
  const isWired = new Set(wiring.map(({ net }) => net));

  const front = sideView(design, Side.Front).design;
  const rest = { ...front, ...chosenTerminals(front, (terminal) => !isWired.has(front.terminals.net[terminal])) };
  const single = await judged(front, options, partOf(context, PROGRESS.chosen, PROGRESS.routedWithAll));
  const stacked = await judged(rest, options, partOf(context, PROGRESS.routedWithAll, 1));

  const signalNets = design.nets.terminalCount.filter(
    (count, net) => count > 1 && !isSupply(design.nets.use[net]),
  ).length;
  const percent = (count: number): number => (100 * count) / signalNets || 0;
  const countOver = (count: (nets: PanelNet[]) => number): number =>
    groups.reduce((sum, { nets }) => sum + count(nets), 0);
  const sweep = Array.from({ length: folding.freeTracks }, (_, less) => folding.freeTracks - less).map((tracks) => [
    tracks,
    percent(neighbours.length + countOver((nets) => fitByColumns(nets, tracks).length)),
    percent(neighbours.length + countOver((nets) => assignTracks(nets, tracks).size)),
  ]);
  const tierUm =
    wiring.flatMap(({ wires }) => wires).reduce((sum, { x0, y0, x1, y1 }) => sum + x1 - x0 + y1 - y0, 0) /
    design.dbuPerMicron;
  const statistics = {
    ...{ freeTracks, signalNets, neighbourNets: neighbours.length, chosenNets: countOver(({ length }) => length) },
    candidateNets: panels.reduce((sum, { candidates }) => sum + candidates.length, 0),
    netsByColumns: countOver((nets) => fitByColumns(nets, freeTracks).length),
    netsOnTracks: onTracks.length,
    ...tally.report(context.note),
  };
  const stack = stackOf(folded, stacked.routed, layers, wiring, folding);
  stack.files.push({ name: "remaining.def", bytes: withoutNets(design, isWired) });
  const [wire, ...others] = routedRows(single.routed.figures, stacked.routed.figures);
  const table = [
    { name: "Wire in all (µm)", single: wire.single, stacked: stacked.routed.figures.wirelengthUm + tierUm },
    { name: "Nets on the freed tracks (%)", stacked: percent(wiring.length) },
    wire,
    ...others,
    { name: "Track use on the lowest two layers (µm)", single: single.lowUm, stacked: stacked.lowUm },
    { name: "Track overlap (µm)", single: single.overlapUm, stacked: stacked.overlapUm },
  ];
  const columns = { single: "Flat cells", stacked: "Folded cells" };
  return {
    stack,
    statistics,
    routing: stacked.routed.figures,
    figures: { wirelength: table[0].stacked ?? 0, unit: "µm", terminals: stack.crossings.boxes.length, columns, table },
    tables: [
      { name: "track-sweep", rows: [["free_tracks", "nets_by_columns_percent", "nets_on_tracks_percent"], ...sweep] },
    ],
  };
}

/** A trunk, and a branch to each stub that is not on its track. */
function wiringOf(
  { net, south, north, left, right }: PanelNet,
  track: number,
  line: number,
  layer: number,
  folding: Folding,
): NetWiring {
  const [low, y, high] = [-1, track, folding.freeTracks].map((own) => line + trackOffsetDbu(folding, own));
  const wires: Wire[] = [
    { layer, x0: left, y0: y, x1: right, y1: y },
    ...south.map((x) => ({ layer, x0: x, y0: low, x1: x, y1: y })),
    ...north.map((x) => ({ layer, x0: x, y0: y, x1: x, y1: high })),
  ];
  return { net, wires: wires.filter(({ x0, y0, x1, y1 }) => x0 < x1 || y0 < y1), vias: [], patches: [] };
}

async function judged(
  design: Design,
  options: StackOptions,
  context: EngineContext,
): Promise<{ routed: RouteResult; lowUm: number; overlapUm: number }> {
  const routed = await routeAs(design, options, context);
  context.stage("tracks", "Planning tracks");
  const plan = planTracks(design, routed.routing, { planner: "trapl", wiring: options.wiring });
  const { grid, layers } = routed.routing.congestion;
  const low = plan.usedDbu.subarray(
    0,
    (layers.findIndex(({ carriesWires }) => carriesWires) + 2) * grid.columns * grid.rows,
  );
  const lowUm = low.reduce((sum, dbu) => sum + dbu, 0) / design.dbuPerMicron;
  return { routed, lowUm, overlapUm: trackStatistics(plan, design.dbuPerMicron).trackOverlapUm };
}

function stackOf(
  folded: Design,
  routed: RouteResult,
  layers: number[],
  wiring: NetWiring[],
  { widthDbu }: Folding,
): Stack {
  const upper = [layers[TOP], ...layersOfSide(folded.library, Side.Front)];
  const top: Tier = {
    name: "top",
    title: "Top tier, and the layers above",
    design: 0,
    layers: upper,
    ...tierParts(routed),
  };
  const bottom: Tier = { name: "bottom", title: "Bottom tier", design: 0, layers: [layers[BOTTOM]], maps: [] };
  const boxes = wiring
    .filter(({ wires }) => wires[0].layer === layers[BOTTOM])
    .flatMap(({ net }) =>
      pinBoxes(folded, net)
        .filter(({ layer }) => layer === layers[BOTTOM])
        .map(({ x0, y0, x1, y1 }) => ({
          net,
          x0: x0 - widthDbu / 2,
          y0: y0 - widthDbu / 2,
          x1: x1 + widthDbu / 2,
          y1: y1 + widthDbu / 2,
        })),
    );
  const { path, bytes } = folded.sources[folded.defFile];
  return {
    designs: [folded],
    tiers: [top, bottom],
    crossings: { title: "Pins used on the bottom tier", boxes },
    files: [{ name: path, bytes }],
  };
}

function withoutNets(design: Design, nets: Set<number>): Uint8Array {
  const editor = new DefEditor(design);
  for (const net of nets) editor.removeStatement(design.nets.start[net], design.nets.end[net]);
  addEntries(editor, design, "NETS", [], nets.size);
  return applyEdits(design.sources[design.defFile].bytes, editor.edits);
}
