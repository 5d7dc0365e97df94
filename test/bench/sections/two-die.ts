import { join } from "node:path";
import { SHARED } from "../../support/shared-data";
import { evaluateTwoDies } from "../../support/two-die-evaluator";
import { measureRoutelens, printTable, type Section } from "../harness";
import { stackRun } from "../stack-runs";

/** Liao's Table 5.2. */
const THESIS = { case2: { wirelength: 1_944_656, terminals: 646 }, case3: { wirelength: 30_062_713, terminals: 8017 } };
const VARIANTS = {
  "`two-die`": [],
  "no flip gradient": ["flipGradient=false"],
  "not bistratal": ["bistratal=false"],
  neither: ["bistratal=false", "flipGradient=false"],
};

export default {
  summary: "two-die on the contest's cases beside the thesis, and its ablation on those and on real designs",
  run(bench) {
    const onCase = (name: string, settings: string[]) => {
      const [path, folder] = [join(SHARED, `data/contest/iccad22-3d/${name}.txt.gz`), join(bench.scratch, name)];
      const { wallSeconds } = measureRoutelens(
        ["stack", path, ...settings.flatMap((setting) => ["--set", setting])],
        folder,
      );
      return { ...evaluateTwoDies(path, join(folder, "placement.txt")), wallSeconds };
    };
    const cases = Object.entries(THESIS).map(([name, thesis]) => {
      const { wirelength, terminals, faults, wallSeconds } = onCase(name, []);
      const ratio = wirelength / thesis.wirelength;
      return {
        case: name,
        wirelength,
        thesis: thesis.wirelength,
        ratio,
        terminals,
        "thesis's": thesis.terminals,
        faults: faults.length,
        "wall, s": wallSeconds,
      };
    });
    printTable("By the independent evaluator", cases);
    const ablation = Object.entries(VARIANTS).map(([variant, settings]) => ({ variant, ...onCase("case2", settings) }));
    printTable(
      "case2",
      ablation.map(({ variant, wirelength, terminals, faults }) => ({
        variant,
        "HPWL / full": wirelength / ablation[0].wirelength,
        terminals,
        faults: faults.length,
      })),
    );
    const rows = bench.designs(["credit_pi_switch_asap7", "ispd18_test1", "spi_master_sky130hd"]).flatMap((design) =>
      Object.entries(VARIANTS).map(([variant, settings]) => {
        const { row, report } = stackRun(bench, design, "two-die", [
          "topUtilization=0.95",
          "bottomUtilization=0.95",
          ...settings,
        ]);
        const ratio = (name: string) => row(name).stacked! / row(name).single!;
        const overflow = `${row("Overflow").single} to ${row("Overflow").stacked}`;
        return {
          design,
          variant,
          HPWL: ratio("HPWL"),
          "routed wire": ratio("Routed wire"),
          vias: ratio("Vias"),
          terminals: report.stack!.terminals,
          overflow,
        };
      }),
    );
    printTable("Two dies of half the area, over the same placer's one die", rows);
  },
} satisfies Section;
