import { readFileSync } from "node:fs";
import { join } from "node:path";
import { printTable, type Section } from "../harness";
import { stackRun } from "../stack-runs";

export default {
  summary: "monolithic: the nets that fit the freed tracks, and the routing of the rest",
  run(bench) {
    const designs = bench.designs(["ispd18_test1", "aes_nangate45_legal", "spi_master_sky130hd", "aes_asap7"]);
    const runs = designs.map((design) => ({ design, ...stackRun(bench, design, "monolithic", []) }));
    const shares = runs.map(({ design, statistics, report, folder }) => {
      const percent = (key: string) => (100 * statistics[key]) / statistics.signalNets;
      const sweep = readFileSync(join(folder, "track-sweep.csv"), "utf8")
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map((line) => line.split(",").map(Number));
      return {
        design,
        neighbours: percent("neighbourNets"),
        candidates: percent("candidateNets"),
        chosen: percent("chosenNets"),
        "by columns": percent("netsByColumns"),
        "on tracks": percent("netsOnTracks"),
        "all, by free tracks": sweep
          .filter(([tracks]) => tracks === 1 || tracks % 2 === 0)
          .map(([tracks, , share]) => `${tracks}: ${share.toFixed(1)}`)
          .join(", "),
        "gap, %": statistics.gapPercent,
        "choosing, s": report.seconds.panels,
      };
    });
    printTable("In percent of the signal nets", shares);
    const names = ["Routed wire", "Vias", "Track use", "Track overlap"];
    const ratios = runs.map(({ design, row }) => ({
      design,
      ...Object.fromEntries(names.map((name) => [name.toLowerCase(), row(name).stacked! / row(name).single!])),
      overflow: `${row("Overflow").single} to ${row("Overflow").stacked}`,
    }));
    printTable("The rest, over all nets on flat cells", ratios);
  },
} satisfies Section;
