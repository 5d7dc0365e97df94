import * as z from "zod";

const gcells = z.number().min(0);

export const partitionOptions = z.object({
  partitioner: z
    .enum(["boxes", "per-pin", "front-only"])
    .default("boxes")
    .describe("back-partition: the paper's method, each critical pin on its own, or as little on the back as can be."),
  powerAware: z
    .boolean()
    .default(true)
    .describe("back-partition: plan and place the bridges clear of the back's power grid."),
  criticalNets: z
    .string()
    .default("")
    .describe("back-partition: the names of the critical nets, with commas between. They may hold * and ?."),
  criticalShare: z
    .number()
    .min(0)
    .max(1)
    .default(0.03)
    .describe("Without names, this share of the nets, the longest, is critical."),
  mostPins: z.number().int().min(2).default(300).describe("back-partition: a net with more pins is not split."),
  lendingGcells: z
    .number()
    .int()
    .min(0)
    .max(10)
    .default(1)
    .describe("How far a GCell may borrow room for a bridge, in GCells."),
  overlapShare: z
    .number()
    .min(0)
    .default(0.3)
    .describe(
      "A critical net is split at once if the perimeter of its parts' overlap is under this share of its HPWL.",
    ),
  batchNets: z
    .number()
    .int()
    .min(1)
    .default(20)
    .describe("So many such nets are split before the rest are looked at again."),
  leastBackGcells: gcells.default(16).describe("The least perimeter of a net's part on the back, in GCells."),
  mostBackCongestion: z
    .number()
    .min(0)
    .default(0.3)
    .describe("No part goes to the back where wires and pins exceed this share of the tracks on a GCell's four edges."),
  congestionCost: gcells.default(20).describe("What a congestion of 1 costs a part, in GCells of perimeter."),
  lackCost: gcells.default(200).describe("What a pin without room for its bridge costs, in GCells of perimeter."),
  frontPinCost: gcells.default(8).describe("What a critical net's pin in front costs, in GCells of perimeter."),
  bridgeCost: gcells.default(3).describe("What a bridge costs, in GCells of perimeter."),
});

export type PartitionOptions = z.infer<typeof partitionOptions>;
