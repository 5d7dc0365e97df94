import { printTable, type Section } from "../harness";
import { stackRun } from "../stack-runs";

const VARIANTS = {
  "per pin": ["partitioner=per-pin"],
  "`back-partition`": [],
  "blind to power": ["powerAware=false"],
};

export default {
  summary: "back-partition against front-only routing and a per-pin planner, on the stand-in `thick`",
  run(bench) {
    const rows = bench
      .designs(["ispd18_test1", "aes_nangate45_legal", "aes_asap7", "nvdla_m_asap7"])
      .flatMap((design) =>
        Object.entries(VARIANTS).flatMap(([variant, settings], at) => {
          const { row, statistics, report } = stackRun(bench, design, "back-partition", ["standIn=thick", ...settings]);
          const columns = (side: "single" | "stacked") => ({
            "wire, µm": row("Routed wire")[side],
            "on the back": row("Of that")[side],
            "timing score": row("Critical")[side],
            overflow: row("Overflow")[side],
            bridges: row("Bridges")[side],
            "mean move, µm": row("Mean displacement")[side],
          });
          const own = {
            design,
            variant,
            ...columns("stacked"),
            "under power": statistics.bridgesUnderPower,
            "planning, s": report.seconds.partition,
          };
          return at === 0
            ? [{ ...own, variant: "front only", ...columns("single"), "under power": 0, "planning, s": undefined }, own]
            : [own];
        }),
      );
    printTable("After legalization, and global routing of both sides", rows);
  },
} satisfies Section;
