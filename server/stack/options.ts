import * as z from "zod";
import { BACK_STACKS } from "../../protocol/stand-in";
import { problemOptions } from "../route/options";
import { solverOptions } from "../solver/options";
import { partitionOptions } from "./back-partition/options";
import { variantOptions } from "./back-pins/options";
import { foldingOptions } from "./monolithic/options";
import { twoDieOptions } from "./two-die/options";

export const stackOptions = z.object({
  plan: z
    .enum(["auto", "back-partition", "back-pins", "monolithic", "two-die"])
    .default("auto")
    .describe("What is tried. Each method sets its own."),
  standIn: z
    .enum(BACK_STACKS)
    .optional()
    .describe(
      "Derive the back layers, and the bridge or the variants, that the technology lacks. It names the pitches.",
    ),
  ...partitionOptions.shape,
  ...variantOptions.shape,
  ...foldingOptions.shape,
  ...solverOptions.shape,
  ...twoDieOptions.shape,
  ...problemOptions.shape,
});

export type StackOptions = z.infer<typeof stackOptions>;
