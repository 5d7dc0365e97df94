import * as z from "zod";
import { problemOptions } from "../route/options";
import { twoDieOptions } from "./two-die/options";

export const stackOptions = z.object({
  plan: z
    .enum(["auto", "back-partition", "back-pins", "monolithic", "two-die"])
    .default("auto")
    .describe("What is tried. Each method sets its own."),
  ...twoDieOptions.shape,
  ...problemOptions.shape,
});

export type StackOptions = z.infer<typeof stackOptions>;
