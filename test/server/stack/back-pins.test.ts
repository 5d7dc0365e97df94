import { describe, expect, test } from "vitest";
import { wordsOf } from "../../../server/design/library-file";
import { Side, sideUse } from "../../../server/design/sides";
import { seededRandom } from "../../../server/engine/random";
import { LinearProgram, loadSolver } from "../../../server/solver/highs";
import {
  assignAtRandom,
  flipGrowth,
  followPlan,
  oddCycleCount,
  refineVariants,
} from "../../../server/stack/back-pins/assign";
import {
  buildVariantProblem,
  choose,
  isSplit,
  totalLength,
  type VariantProblem,
} from "../../../server/stack/back-pins/problem";
import { backIsFaster, planSides } from "../../../server/stack/back-pins/virtual-nets";
import { stackOptions } from "../../../server/stack/options";
import { viewsOfSides } from "../../../server/stack/route-sides";
import { hullOfPoints, SideLoads } from "../../../server/stack/side-loads";
import { derivedDesign } from "../../../server/stand-in/derived-design";
import { combinations } from "../../support/combinations";
import { range, sum } from "../../support/device";
import { contractedNets, gates, run } from "./blocks";

function planned(kind: "back-pins" | "back-pins-conflict", settings: Parameters<typeof gates>[0], options = {}) {
  const design = derivedDesign(gates(settings), kind, { backStack: "mirrored" });
  const [front, back] = viewsOfSides(design).map((view) => view.design);
  const loads = new SideLoads(front, back, stackOptions.parse({ layers: "m2:m3", ...options }));
  const problem = buildVariantProblem(design, "");
  planSides(problem.nets, loads, 0);
  followPlan(problem);
  return { problem, loads };
}

function overAllChoices<Value>(problem: VariantProblem, measure: () => Value) {
  return combinations(problem.cells.map(({ variants }) => variants)).map((variants) => {
    problem.cells.forEach((cell, at) => choose(cell, variants[at]));
    return measure();
  });
}

describe("the choice of variants", () => {
  test("without conflicts both sides are used, no net is split, and refinement changes nothing", () => {
    const { problem } = planned("back-pins", {});
    expect(new Set(problem.nets.map(({ plannedSide }) => plannedSide))).toEqual(new Set([Side.Front, Side.Back]));
    expect(problem.nets.filter(isSplit)).toEqual([]);
    expect(refineVariants(problem)).toBe(0);
  });

  test("on eight conflict cells, refinement never loses, and ends on average within 5% of the best", () => {
    const gaps = range(10).map((seed) => {
      const { problem } = planned("back-pins-conflict", { rows: 2, columns: 4, seed });
      const first = totalLength(problem);
      refineVariants(problem);
      const refined = totalLength(problem);
      expect(refined).toBeLessThanOrEqual(first);
      return refined / Math.min(...overAllChoices(problem, () => totalLength(problem)));
    });
    expect(sum(gaps) / gaps.length).toBeLessThan(1.05);
  });

  test("refinement shortens a larger design", () => {
    const { problem } = planned("back-pins-conflict", {});
    const first = totalLength(problem);
    expect(refineVariants(problem)).toBeGreaterThan(0);
    expect(totalLength(problem)).toBeLessThan(first);
  });

  test("a flip's growth is that of the whole design", () => {
    const { problem } = planned("back-pins", {});
    assignAtRandom(problem, seededRandom(1));
    for (const sink of problem.cells.flatMap(({ inputs }) => inputs)) {
      const [growth, before] = [flipGrowth(sink), totalLength(problem)];
      sink.side ^= Side.Both;
      expect(growth).toBeCloseTo(totalLength(problem) - before, 6);
    }
  });

  test("some choice splits no net exactly when the conflict graph has no odd cycle", () => {
    const verdicts = range(30).map((seed) => {
      const { problem } = planned("back-pins-conflict", { rows: 2, columns: 3, seed });
      const isColourable = oddCycleCount(problem) === 0;
      expect(overAllChoices(problem, () => problem.nets.some(isSplit)).includes(false)).toBe(isColourable);
      return isColourable;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test("the plan's worst excess is within two tracks of that which HiGHS finds", async () => {
    const { problem, loads } = planned("back-pins", { rows: 4, columns: 6 }, { adjust: 0.95 });
    const shares = problem.nets.map(({ driver, sinks }) => {
      const own = new Float32Array(loads.capacity[0].length);
      loads.add(own, hullOfPoints([driver, ...sinks]));
      return own;
    });
    const program = new LinearProgram();
    const rows = Array.from(loads.capacity[0], (front, tile) => [
      program.addRow(-Infinity, front - sum(shares.map((own) => own[tile]))),
      program.addRow(-Infinity, loads.capacity[1][tile]),
    ]);
    for (const own of shares) {
      program.addColumn({ cost: 0, upper: 1, isInteger: true });
      rows.forEach((pair, tile) =>
        pair.forEach((row, side) => own[tile] > 0 && program.addEntry(row, side ? own[tile] : -own[tile])),
      );
    }
    program.addColumn({ cost: 1, upper: Infinity });
    for (const row of rows.flat()) program.addEntry(row, -1);
    const { objective } = (await loadSolver()).solve(program, { steps: 1e6, gap: 0.001 });
    const worst = Math.max(
      ...loads.demand.flatMap((own, side) => Array.from(own, (load, tile) => load - loads.capacity[side][tile])),
    );
    expect(objective).toBeGreaterThan(1);
    expect(worst).toBeGreaterThan(0.99 * objective);
    expect(worst).toBeLessThan(objective + 2);
  });

  test.each([
    ["mirrored", false],
    ["intel-18a", true],
  ] as const)("on the stack %s, the back is faster: %s", (backStack, expected) => {
    const [front, back] = viewsOfSides(derivedDesign(gates(), "back-pins", { backStack })).map((view) => view.design);
    expect(backIsFaster(new SideLoads(front, back, stackOptions.parse({})), [front, back])).toBe(expected);
  });
});

describe("back-pins", () => {
  test.each([false, true])(
    "with conflicts %s, each master keeps its function and footprint, and no cell moves",
    async (conflicts) => {
      const given = gates();
      const { stack, report } = await run(given, "stack", "back-pins", {
        standIn: "mirrored",
        conflicts,
        layers: "m2:m3",
      });
      const [design] = stack!.designs;
      expect(contractedNets([design])).toEqual(contractedNets([given]));
      expect([design.components.x, design.components.y]).toEqual([given.components.x, given.components.y]);
      for (const macro of Array.from(design.components.master, (master) => design.library.macros[master])) {
        expect([wordsOf(macro, "EEQ"), macro.widthDbu, macro.heightDbu]).toEqual([["NAND"], 1000, 1000]);
        expect(macro.name).toMatch(conflicts ? /^NAND_(FB|BF)$/ : /^NAND_[FB]{2}$/);
      }
      expect(sideUse(design)!.uncrossable).toEqual([]);
      expect(report.statistics!.backWirelengthUm).toBeGreaterThan(0);
      expect(report.statistics!.splitNets > 0).toBe(conflicts);
    },
  );

  test("a library without variants is told", async () => {
    await expect(run(derivedDesign(gates(), "back-bridges", {}), "stack", "back-pins")).rejects.toThrow(
      /No cell has a variant/,
    );
  });
});
