/** How much a cell and a length of wire add to the predicted log odds of the tiles round them, found by asking the model. */

import type { Compute } from "../../native/compute";
import type { Box, Direction } from "../design/geometry";
import { NONE } from "../design/table";
import type { DesignProblem } from "../place/from-design/build-problem";
import { meanOf } from "../place/routability/geometry";
import type { Features } from "../predict/features/features";
import { PIN_TRAITS, terminalTraits } from "../predict/features/pin-features";
import { rawScores, type FeatureImage, type RiskModel } from "../predict/model/risk-model";
import { tilesIn } from "./assessment";

/** Each is summed over all the tiles that it raises. */
export interface Slopes {
  /** By cell of the problem. */
  cells: Float32Array;
  wirePerDbu: Record<Direction, number>;
}

/** The model is run on a square of this many tiles a side, drawn evenly from the hotspots. */
const SAMPLE_SIDE = 24;
const GROWTH = 0.2;
const WIRE_FEATURES = ["wires", "upperWires", "use", "pooledUse", "rudy", "rudyUse", "trackOverlap"];
const FEATURES_OF_ANY_PIN = ["first.vias", "second.vias", "localNets"];
const AREA_FEATURES = ["cells", "first.cellMetal", "second.cellMetal"];

export async function measureSlopes(
  features: Features,
  boxes: Box[],
  problem: DesignProblem,
  model: RiskModel,
  compute: Compute,
): Promise<Slopes> {
  const sample = sampleOf(features, boxes);
  const { maps } = sample;
  const base = meanOf(await rawScores(model, sample, compute));
  /** With these features all larger by one share: the rise in log odds, for each unit of the rise in `measures`. */
  const slopeOf = async (names: string[], measures: string[]): Promise<number> => {
    const step = GROWTH * measures.reduce((sum, name) => sum + meanOf(maps[name]), 0);
    if (step === 0) return 0;
    const grown = Object.fromEntries(names.map((name) => [name, maps[name].map((value) => value * (1 + GROWTH))]));
    const scores = await rawScores(model, { ...sample, maps: { ...maps, ...grown } }, compute);
    return Math.max(0, (model.calibration.scale * (meanOf(scores) - base)) / step);
  };

  const tileArea = (features.grid.xEdges[1] - features.grid.xEdges[0]) ** 2;
  const wirePerDbu = { horizontal: 0, vertical: 0 };
  for (const role of ["first", "second"] as const) {
    const { direction, pitchDbu } = features.roles[role];
    const names = WIRE_FEATURES.map((name) => `${role}.${name}`);
    wirePerDbu[direction] = ((await slopeOf(names, [`${role}.wires`, `${role}.upperWires`])) * pitchDbu) / tileArea;
  }
  const perArea = (await slopeOf(AREA_FEATURES, ["cells"])) / tileArea;
  const perTrait: number[] = [];
  for (const name of PIN_TRAITS) {
    perTrait.push(await slopeOf(name === "pins" ? [name, ...FEATURES_OF_ANY_PIN] : [name], [name]));
  }

  const { cells, pins, terminals } = problem;
  const weights = Float32Array.from(cells.width, (width, cell) => perArea * width * cells.height[cell]);
  const traitsOf = terminalTraits(features);
  pins.cell.forEach((cell, pin) => {
    if (cell === NONE) return;
    traitsOf(terminals[pin])?.forEach((trait, at) => {
      weights[cell] += (perTrait[at] * trait) / features.crossingsPerTile;
    });
  });
  return { cells: weights, wirePerDbu };
}

function sampleOf({ grid, maps }: Features, boxes: Box[]): FeatureImage {
  const tiles = boxes.flatMap((box) => tilesIn(grid, box));
  const count = SAMPLE_SIDE ** 2;
  const chosen = Array.from({ length: count }, (_, at) => tiles[Math.floor((at * tiles.length) / count)]);
  const sampled = Object.entries(maps).map(([name, map]) => [name, Float32Array.from(chosen, (tile) => map[tile])]);
  return { grid: { ...grid, columns: SAMPLE_SIDE, rows: SAMPLE_SIDE }, maps: Object.fromEntries(sampled) };
}
