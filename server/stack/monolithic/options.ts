import * as z from "zod";

export const foldingOptions = z.object({
  freeTracks: z
    .number()
    .int()
    .min(0)
    .optional()
    .describe(
      "monolithic: the tracks between two rows that nets may use on each tier. By default all that folding frees.",
    ),
});
