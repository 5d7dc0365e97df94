/** A design's routing layers, their tracks, and the GCells over them. */

import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import type { GridLines } from "../../design/layout";
import { findLayer } from "../../design/lookup";
import type { GridLayer, TileGrid } from "../../design/routing";
import { NONE } from "../../design/table";
import { layerDirection, layerTracks, linePositions } from "../../design/tracks";
import { formatNumber } from "../../design/wording";
import type { ProblemOptions } from "../options";
import { MOST_GCELLS_A_SIDE, MOST_LEVELS } from "../problem";
import { IntervalFinder } from "./interval-finder";

export interface RoutingGrid {
  tiles: TileGrid;
  columnOf: IntervalFinder;
  rowOf: IntervalFinder;
  layers: GridLayer[];
  /** By library layer: its level, or NONE. */
  levelOfLayer: Int32Array;
  /** By level: where its usable tracks lie, in rising order. */
  trackPositions: Int32Array[];
  /** The middle one of the three lowest wire layers' track pitches. */
  pitchDbu: number;
  signalLevels: LevelRange;
  clockLevels: LevelRange;
}

export interface LevelRange {
  low: number;
  high: number;
}

export type Note = (sentence: string) => void;

export const PITCHES_PER_GCELL = 15;
/** Beyond this the router's arrays no longer fit the 4 GB that WebAssembly can address. */
const MOST_GRID_NODES = 150e6;

export function buildRoutingGrid(design: Design, options: ProblemOptions, note: Note): RoutingGrid {
  const { library, die } = design;
  if (die.x1 <= die.x0 || die.y1 <= die.y0)
    throw new InputError("The DEF has no DIEAREA, so there is nowhere to route.");
  const levelOfLayer = new Int32Array(library.layers.length).fill(NONE);
  const layers: GridLayer[] = [];
  library.layers.forEach(({ name, type }, layer) => {
    if (type !== "routing") return;
    levelOfLayer[layer] = layers.length;
    layers.push({ layer, name, direction: layerDirection(library, layer), carriesWires: false });
  });
  if (layers.length < 2)
    throw new InputError("The LEFs define fewer than two routing layers: is the technology LEF missing?");
  if (layers.length > MOST_LEVELS) throw new InputError(`The router takes at most ${MOST_LEVELS} routing layers.`);

  const rangeOf = (text: string): LevelRange => checkDirections(layers, parseLevelRange(design, layers, text));
  const signalLevels = options.layers ? rangeOf(options.layers) : defaultLevels(design, layers);
  const clockLevels = options.clockLayers ? rangeOf(options.clockLayers) : signalLevels;
  for (const { low, high } of [signalLevels, clockLevels]) {
    for (let level = low; level <= high; level++) layers[level].carriesWires = true;
  }
  const trackPositions = layers.map((layer) => usableTracks(design, layer));
  const derived = layers.filter(({ layer, carriesWires }) => carriesWires && layerTracks(design, layer).derived);
  if (derived.length > 0) {
    note(`The DEF has no tracks for ${derived.map(({ name }) => name).join(", ")}, so they follow the LEF's pitches.`);
  }
  const pitchDbu = typicalPitch(trackPositions.slice(defaultLevels(design, layers).low));
  const tiles = buildTiles(design, options.gcellDbu, PITCHES_PER_GCELL * pitchDbu, layers.length, note);
  const [columnOf, rowOf] = [new IntervalFinder(tiles.xEdges), new IntervalFinder(tiles.yEdges)];
  return { tiles, columnOf, rowOf, layers, levelOfLayer, trackPositions, pitchDbu, signalLevels, clockLevels };
}

/** Reads `LOW:HIGH`, one layer's name, or `*`. */
export function parseLevelRange({ library }: Design, layers: GridLayer[], text: string): LevelRange {
  if (text === "*") return { low: 0, high: layers.length - 1 };
  const [low, high = low] = text.split(":").map((name) => {
    const layer = findLayer(library, name.trim());
    const level = layers.findIndex((candidate) => candidate.layer === layer);
    if (level !== NONE) return level;
    throw new InputError(`${name} is not a routing layer: choose among ${layers.map((own) => own.name).join(", ")}.`);
  });
  if (low > high) throw new InputError(`In ${text}, the lower layer must come first.`);
  return { low, high };
}

/** The front side's layers, less the lowest where the others can run both ways: cells fill that one with pins. */
function defaultLevels({ library }: Design, layers: GridLayer[]): LevelRange {
  const isFront = ({ layer }: GridLayer): boolean => !library.layers[layer].backside;
  const front = { low: Math.max(0, layers.findIndex(isFront)), high: layers.length - 1 };
  while (front.high > front.low && !isFront(layers[front.high])) front.high--;
  const upper = { ...front, low: front.low + 1 };
  return runsBothWays(layers, upper) ? upper : checkDirections(layers, front);
}

function runsBothWays(layers: GridLayer[], { low, high }: LevelRange): boolean {
  return new Set(layers.slice(low, high + 1).map(({ direction }) => direction)).size === 2;
}

function checkDirections(layers: GridLayer[], range: LevelRange): LevelRange {
  if (runsBothWays(layers, range)) return range;
  const { name, direction } = layers[range.low];
  throw new InputError(`Routing needs both directions, and ${name}:${layers[range.high].name} is all ${direction}.`);
}

/** Tracks closer than a wire and its spacing cannot all be used at once, so such a set is thinned. */
export function usableTracks(design: Design, { layer, direction }: GridLayer): Int32Array {
  const { die } = design;
  const { widthDbu, spacingDbu } = design.library.layers[layer];
  const { lines } = layerTracks(design, layer);
  const all = direction === "vertical" ? linePositions(lines, die.x0, die.x1) : linePositions(lines, die.y0, die.y1);
  let kept = 0;
  for (const position of all)
    if (kept === 0 || position - all[kept - 1] >= widthDbu + spacingDbu) all[kept++] = position;
  return all.subarray(0, kept);
}

export function meanPitch(tracks: Int32Array): number {
  return tracks.length < 2 ? 0 : Math.round((tracks[tracks.length - 1] - tracks[0]) / (tracks.length - 1));
}

function typicalPitch(tracksByLevel: Int32Array[]): number {
  const pitches = tracksByLevel.map(meanPitch).filter(Boolean).slice(0, 3);
  if (pitches.length === 0)
    throw new InputError("No routing layer has tracks in the die, or a PITCH to derive them from.");
  return pitches.sort((a, b) => a - b)[(pitches.length - 1) >> 1];
}

function buildTiles(
  design: Design,
  wantedDbu: number | undefined,
  usualDbu: number,
  levels: number,
  note: Note,
): TileGrid {
  const { die, gcellGrids } = design;
  const stated = wantedDbu ? [] : gcellGrids;
  const edgesOf = (axis: "x" | "y", low: number, high: number): Int32Array => {
    const lines = stated.filter((grid) => grid.axis === axis && grid.step > 0);
    const step = wantedDbu ?? usualDbu;
    const count = Math.max(1, Math.floor((high - low) / step));
    if (lines.length > 0) return statedEdges(lines, low, high);
    if (count > MOST_GCELLS_A_SIDE) throw tooManyGcells();
    return Int32Array.from({ length: count + 1 }, (_, at) => (at === count ? high : low + at * step));
  };
  const xEdges = edgesOf("x", die.x0, die.x1);
  const yEdges = edgesOf("y", die.y0, die.y1);
  const [columns, rows] = [xEdges.length - 1, yEdges.length - 1];
  if (Math.max(columns, rows) > MOST_GCELLS_A_SIDE || columns * rows * levels > MOST_GRID_NODES) throw tooManyGcells();
  if (!wantedDbu && stated.length === 0) {
    const side = formatNumber(usualDbu / design.dbuPerMicron);
    note(`The DEF has no GCELLGRID, so a GCell is ${PITCHES_PER_GCELL} track pitches, ${side} µm, on a side.`);
  }
  return { columns, rows, xEdges, yEdges };
}

/** Tools add slivers at the die's edges, which hold no tracks. They join their neighbours. */
function statedEdges(lines: GridLines[], low: number, high: number): Int32Array {
  const narrowest = lines.reduce((most, grid) => (grid.count > most.count ? grid : most)).step / 2;
  const edges = [low];
  for (const position of linePositions(lines, low, high)) {
    if (position - edges[edges.length - 1] >= narrowest && high - position >= narrowest) edges.push(position);
  }
  return Int32Array.from([...edges, high]);
}

function tooManyGcells(): InputError {
  return new InputError("The die has too many GCells to route: choose larger ones with --gcell.");
}
