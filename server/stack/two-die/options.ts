import * as z from "zod";

const share = z.number().gt(0).max(1);

/** A contest's case says all this itself. */
const dieOptions = z.object({
  footprint: share.default(0.5).describe("two-die, on a DEF: the area of each die's core, as a share of the design's."),
  topUtilization: share
    .default(0.9)
    .describe("two-die, on a DEF: the share of the top die's rows that cells may take."),
  bottomUtilization: share.default(0.9).describe("The same for the bottom die."),
  topLefs: z
    .string()
    .default("")
    .describe("two-die, on a DEF: the top die's LEFs, with commas between. By default both dies have the design's."),
  topScale: z
    .number()
    .min(0.1)
    .max(10)
    .default(1)
    .describe("two-die, on a DEF: derive a stand-in library for the top die, with cells this many times as large."),
  terminalUm: z
    .number()
    .positive()
    .optional()
    .describe("two-die, on a DEF: the side of a bonding terminal, and the gap between two. By default half a row."),
});

export const placingOptions = z.object({
  bistratal: z.boolean().default(true).describe("two-die: measure a net by its two parts, where they are the longer."),
  flipGradient: z
    .boolean()
    .default(true)
    .describe("two-die: pull each cell towards the die on which its nets would be shorter."),
  cutCostRows: z
    .number()
    .min(0)
    .default(1)
    .describe("two-die: what a net on both dies costs, in row heights of wire. It rises if terminals run short."),
  depthBins: z.number().min(1).default(32).describe("two-die: the depth of the placement's cuboid, in bin sides."),
  spreadRate: z
    .number()
    .gt(1)
    .max(2)
    .default(1.02)
    .describe(
      "two-die: the factor by which the density's weight rises in a step. Lower is slower, with shorter wires.",
    ),
  terminalRounds: z
    .number()
    .int()
    .min(1)
    .default(3)
    .describe("two-die: rounds of placing the terminals, and then each die in detail."),
});

export const twoDieOptions = dieOptions.extend(placingOptions.shape);

export type TwoDieOptions = z.infer<typeof twoDieOptions>;
