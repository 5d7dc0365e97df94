/** What the sections of `stack` share. */

import { join } from "node:path";
import { sharedDesign } from "../support/shared-data";
import { type Bench, measureRoutelens } from "./harness";

/** The front's wire layers, where the technology's top ones are for power and pads. */
const LAYERS: [RegExp, string][] = [
  [/nangate45/, "metal2:metal6"],
  [/asap7/, "M2:M7"],
];

/** Runs one method on a shared design. `row` finds a row of the report's table by how its name begins. */
export function stackRun(bench: Bench, design: string, method: string, settings: string[]) {
  const layers = LAYERS.find(([pattern]) => pattern.test(design))?.[1];
  const options = [...(layers ? [`layers=${layers}`] : []), ...settings].flatMap((setting) => ["--set", setting]);
  const folder = join(bench.scratch, design);
  const { report } = measureRoutelens(["stack", ...sharedDesign(design).files, "--method", method, ...options], folder);
  const row = (start: string) => report.stack!.table.find(({ name }) => name.startsWith(start))!;
  return { report, folder, row, statistics: report.statistics!, routing: report.routing! };
}
