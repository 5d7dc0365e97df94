import * as z from "zod";

export const variantOptions = z.object({
  assigner: z
    .enum(["refined", "planned", "greedy", "random"])
    .default("refined")
    .describe("back-pins: plan the nets' sides, assign and refine; stop before refining; or one of two baselines."),
  backShare: z
    .number()
    .min(0)
    .default(0.1)
    .describe("back-pins: where the back's wires are the wider, long nets fill this share of its tracks first."),
  conflicts: z
    .boolean()
    .default(false)
    .describe("back-pins: the stand-in has no variants with several inputs all on one side."),
  equivalents: z
    .string()
    .default("")
    .describe("back-pins: variants that no EEQ statement joins, as in A=A_FB=A_BF, B=B_B."),
});
