/** The result of a method that uses both sides of the wafer. */

import type { StackFigures } from "../../protocol/stack";
import type { Design } from "../design/design";
import { guideChunks } from "../design/guide/write-guide";
import { joinedGuides, turnedGuides } from "../design/side-view";
import { sideUse } from "../design/sides";
import type { StackPlan } from "./plan";
import type { RoutedSide } from "./route-sides";
import { sideCrossings, sideTiers } from "./side-tiers";
import { routedRows, sumOfRouting } from "./tiers";

export function planOfSides(
  design: Design,
  single: RoutedSide[],
  both: RoutedSide[],
  rows: StackFigures["table"],
  statistics: Record<string, number>,
): StackPlan {
  const [front, back] = sideTiers(design, both).map((tier) => ({ ...tier, design: 0 }));
  const crossings = sideCrossings(design, sideUse(design));
  const { path, bytes } = design.sources[design.defFile];
  const guides = joinedGuides(both[0].guides, turnedGuides(both[1].guides, both[1].view));
  const routing = sumOfRouting(both);
  const [wire, ...others] = routedRows(sumOfRouting(single), routing);
  const onBack = {
    name: "Of that, on the back (µm)",
    single: single[1].figures.wirelengthUm,
    stacked: both[1].figures.wirelengthUm,
  };
  return {
    stack: {
      designs: [design],
      tiers: [front, back],
      crossings,
      files: [
        { name: path, bytes },
        { name: "route.guide", bytes: Buffer.concat([...guideChunks(design, guides)]) },
      ],
    },
    routing,
    statistics: { ...statistics, backWirelengthUm: onBack.stacked, backOverflow: both[1].figures.overflow },
    figures: {
      wirelength: routing.wirelengthUm,
      unit: "µm",
      terminals: crossings.boxes.length,
      columns: { single: "Front only", stacked: "Both sides" },
      table: [wire, onBack, ...others, ...rows],
    },
  };
}
