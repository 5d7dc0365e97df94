import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contractedNets } from "../server/stack/blocks";
import { reportIn, routelens, scratchFolder } from "../support/command-line";
import { klayout, plainCopy, runKlayout } from "../support/klayout";
import { designFromPaths, loadPaths } from "../support/load";
import { describeWith } from "../support/requirements";
import { SHARED, sharedData, sharedDesign } from "../support/shared-data";
import { evaluateTwoDies } from "../support/two-die-evaluator";

const THESIS_CASE_2 = 1_944_656;

describeWith([sharedData, klayout], "stack on real designs", () => {
  test("case 2 is legal, and within 2% of the thesis", () => {
    const [path, folder] = [join(SHARED, "data/contest/iccad22-3d/case2.txt.gz"), scratchFolder()];
    expect(routelens(["stack", path, "--out", folder]).status).toBe(0);
    const { wirelength, faults } = evaluateTwoDies(path, join(folder, "placement.txt"));
    expect([faults, wirelength]).toEqual([[], reportIn(folder).stack!.wirelength]);
    expect(wirelength).toBeLessThan(1.02 * THESIS_CASE_2);
  });

  test.each([
    ["back-partition", "gcd_gt2n_backside", ["--stand-in", "thick"], ["bridged.def"]],
    ["back-pins", "gcd_asap7_timing", ["--stand-in", "scaled", "--set", "conflicts=true"], ["swapped.def"]],
    ["monolithic", "gcd_nangate45_routed", [], ["folded.def", "remaining.def"]],
    ["two-die", "gcd_sky130hs", [], ["top.def", "bottom.def"]],
  ])("what %s writes for %s has the netlist, and reads back here and in KLayout", (method, name, flags, defs) => {
    const [{ files, lefs: given }, folder] = [sharedDesign(name), scratchFolder()];
    expect(routelens(["stack", ...files, "--method", method, ...flags, "--out", folder]).status).toBe(0);
    const written = readdirSync(folder).filter((file) => file.endsWith(".lef"));
    const derived = reportIn(folder)
      .outputs!.filter((file) => written.includes(file))
      .map((file) => join(folder, file));
    const lefs = derived.length > 0 ? derived : given.map((lef, at) => plainCopy(lef, join(folder, `given-${at}.lef`)));
    const designs = defs.map((def) => {
      const { design, findings } = loadPaths([join(folder, def), ...lefs]);
      expect(findings.filter(({ severity }) => severity === "error")).toEqual([]);
      const read = runKlayout(join(__dirname, "klayout-counts.py"), {
        def_path: join(folder, def),
        lef_paths: lefs.join(","),
      });
      expect(read).toEqual({ components: design.components.count, empty: 0 });
      return design;
    });
    expect(contractedNets(method === "two-die" ? designs : designs.slice(0, 1))).toEqual(
      contractedNets([designFromPaths(files)]),
    );
  });
});
