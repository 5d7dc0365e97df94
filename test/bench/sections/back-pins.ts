import { printTable, type Section } from "../harness";
import { stackRun } from "../stack-runs";

const ASSIGNERS = ["random", "greedy", "planned", "refined"];

export default {
  summary: "back-pins against two baselines on both kinds of library, and on three stand-in stacks",
  run(bench) {
    const designs = bench.designs(["credit_pi_switch_asap7", "aes_asap7", "aes_nangate45_legal"]);
    const rowOf = (design: string, settings: string[]) => {
      const { row, statistics, routing } = stackRun(bench, design, "back-pins", [
        `layers=${design.includes("asap7") ? "M2:M5" : "metal2:metal5"}`,
        ...settings,
      ]);
      const ratio = (name: string) => row(name).stacked! / row(name).single!;
      return {
        "HPWL / front only": ratio("Double-side"),
        "wire / front only": ratio("Routed wire"),
        "on the back, %": (100 * statistics.backWirelengthUm) / routing.wirelengthUm,
        "split nets": statistics.splitNets,
        overflow: routing.overflow,
        "front only": row("Overflow").single,
      };
    };
    const ofLibrary = (design: string, conflicts: boolean) =>
      // Without conflicts the plan is met whole, and refinement has nothing to do.
      ASSIGNERS.filter((assigner) => conflicts || assigner !== "planned").map((assigner) => ({
        design,
        library: conflicts ? "conflict" : "no conflict",
        assigner,
        ...rowOf(design, ["standIn=mirrored", `conflicts=${conflicts}`, `assigner=${assigner}`]),
      }));
    printTable(
      "On the stack `mirrored`",
      designs.flatMap((design) => [false, true].flatMap((kind) => ofLibrary(design, kind))),
    );
    const stacks = designs.flatMap((design) =>
      ["intel-18a", "scaled"].map((stack) => ({ design, stack, ...rowOf(design, [`standIn=${stack}`]) })),
    );
    printTable("On other stacks, without conflicts", stacks);
  },
} satisfies Section;
