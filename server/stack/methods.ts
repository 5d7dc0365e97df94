import type { Preset } from "../engine/method";
import type { StackOptions } from "./options";

export const STACK_PRESETS: Preset<StackOptions>[] = [
  {
    name: "auto",
    summary: "back-pins if the library has pin-side variants, back-partition if it has a bridge, and else two-die.",
    options: {},
  },
  {
    name: "back-partition",
    summary: "Splits long nets between the two sides of the wafer, and inserts the bridges that they cross in.",
    paper:
      "Fang-Yu Hsu, Tzu-Chuan Lin, Wai-Kei Mak and Ting-Chi Wang, " +
      "A Bounding Box-based Net Partitioning Method for Double-sided Routing",
    options: { plan: "back-partition" },
  },
  {
    name: "back-pins",
    summary: "Plans a side for each net, and swaps cells for variants that have their inputs there.",
    paper:
      "Xun Jiang, Haoran Lu, Yifan Chen, Yibo Zhang, Jianxiang Jin, Jiarui Wang, Chunyuan Zhao, Heng Wu, Runsheng Wang and Yibo Lin, " +
      "Flexible Double-Side Pin Redistribution with Efficient Virtual-Net-Guided Cell Type Assignment",
    options: { plan: "back-pins" },
  },
  {
    name: "monolithic",
    summary: "Folds the cells onto two tiers, and wires short nets on the tracks that this frees.",
    paper: "Daohang Shi, Reducing the Mismatch Between Global and Detailed Routing of Integrated Circuits, chapter 5",
    options: { plan: "monolithic" },
  },
  {
    name: "two-die",
    summary: "Partitions and places the cells on two face-to-face dies at once, with bonding terminals.",
    paper: "Peiyu Liao, Analytical Placement Techniques for Integrated Circuits: Modeling and Optimization, chapter 5",
    options: { plan: "two-die" },
  },
];
