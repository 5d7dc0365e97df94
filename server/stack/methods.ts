import type { Preset } from "../engine/method";
import type { StackOptions } from "./options";

export const STACK_PRESETS: Preset<StackOptions>[] = [
  {
    name: "auto",
    summary: "back-pins if the library has pin-side variants, back-partition if it has a bridge, and else two-die.",
    options: {},
  },
  {
    name: "two-die",
    summary: "Partitions and places the cells on two face-to-face dies at once, with bonding terminals.",
    paper: "Peiyu Liao, Analytical Placement Techniques for Integrated Circuits: Modeling and Optimization, chapter 5",
    options: { plan: "two-die" },
  },
];
