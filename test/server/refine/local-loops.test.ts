import { expect, test } from "vitest";
import { wiringEdits } from "../../../server/design/def/wiring-edits";
import { editedDesign } from "../../../server/design/from-texts";
import { boxesTouch } from "../../../server/design/geometry";
import { findNet } from "../../../server/design/lookup";
import { findOpen } from "../../../server/detail/check/connectivity";
import { wiringOf } from "../../../server/detail/check/design-shapes";
import { seededRandom } from "../../../server/engine/random";
import {
  packByRelaxing,
  packExactly,
  withoutDominated,
  type Offer,
} from "../../../server/refine/methods/local-loops/packing";
import { delayChangeNs } from "../../../server/refine/methods/local-loops/timing";
import { loadSolver } from "../../../server/solver/highs";
import { designOf } from "../../support/load";
import { BLOCK_LEF, blockDef } from "../detail/block";
import { run } from "../stack/blocks";

const LIMITS = { steps: 1e6, gap: 0 };
const [VIA_LANES, BUDGET] = [100, 5];

function randomOffers(seed: number): Offer[] {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random() * count);
  return Array.from({ length: 16 }, () => {
    const covered = [...new Set(Array.from({ length: 1 + below(2) }, () => below(7)))];
    const from = below(12);
    const claims = [
      { lane: below(4), from, to: from + 1 + below(3) },
      ...covered.map((via) => ({ lane: VIA_LANES + via, from: 0, to: 1 })),
    ];
    const windows = Array.from({ length: 4 - covered.length }, () => below(2));
    return { profit: 100 * covered.length - below(30), covered, claims, windows };
  });
}

const profitOf = (offers: Offer[]) => offers.reduce((sum, { profit }) => sum + profit, 0);

function isFeasible(offers: Offer[]) {
  const claims = offers.flatMap((offer) => offer.claims);
  const clashes = claims.some((a, at) =>
    claims.slice(0, at).some((b) => a.lane === b.lane && a.from < b.to && b.from < a.to),
  );
  const windows = offers.flatMap((offer) => offer.windows);
  return !clashes && [0, 1].every((window) => windows.filter((own) => own === window).length <= BUDGET);
}

function bestProfit([next, ...rest]: Offer[], taken: Offer[] = []): number {
  if (!next) return profitOf(taken);
  return Math.max(bestProfit(rest, taken), isFeasible([...taken, next]) ? bestProfit(rest, [...taken, next]) : 0);
}

test.each([1, 2, 3, 4, 5])(
  "the program equals enumeration, lies between its relaxations, and survives pruning (seed %i)",
  async (seed) => {
    const [offers, solver] = [randomOffers(seed), await loadSolver()];
    const best = bestProfit(offers);
    const relaxed = packByRelaxing(solver, offers, () => BUDGET, LIMITS);
    expect(profitOf(packExactly(solver, offers, () => BUDGET, LIMITS).chosen)).toBe(best);
    expect(isFeasible(relaxed.chosen)).toBe(true);
    expect(-relaxed.outcome.bound).toBeGreaterThan(best - 1e-6);
    expect(bestProfit(withoutDominated(offers))).toBe(best);
  },
);

test("without a via that is said to be covered its net is still whole, and without the loops it is not", async () => {
  const placed = designOf({ "top.def": blockDef("", 4, 6), "top.lef": BLOCK_LEF });
  const routed = editedDesign(placed, wiringEdits(placed, (await run(placed, "detail")).wiring!), "top.def");
  const { wiring, tables } = await run(routed, "refine", "local-loops");
  const looped = editedDesign(routed, wiringEdits(routed, wiring!), "top.def");
  const covered = tables![0].rows.filter((row) => row[3] === "covered") as [string, number, number][];
  expect(covered.length).toBeGreaterThan(5);
  const cutLayer = looped.library.vias[wiring!.nets[0].vias[0].via].cutLayer;
  for (const [name, xUm, yUm] of covered) {
    const [x, y] = [xUm, yUm].map((um) => Math.round(1000 * um));
    const isOpen = (design: typeof routed, net = findNet(design, name)) => {
      const boxes = wiringOf(design, design, net);
      const { part } = boxes.find((box) => box.layer === cutLayer && boxesTouch(box, { x0: x, y0: y, x1: x, y1: y }))!;
      return (
        findOpen(
          design,
          net,
          boxes.filter((box) => box.part !== part),
        ) !== undefined
      );
    };
    expect([isOpen(routed), isOpen(looped)]).toEqual([true, false]);
  }
});

test("the change of delay is that of the nodal equations of two π sections", () => {
  const [driverKohm, loadPf, original, added] = [3, 0.004, { kohm: 0.2, pf: 0.001 }, { kohm: 0.5, pf: 0.003 }];
  // The first moments solve G m = C. With two nodes, that is a 2 by 2 system.
  const delayNs = (conductance: number, wirePf: number) => {
    const [a, b, d] = [1 / driverKohm + conductance, -conductance, conductance];
    return (a * (wirePf / 2 + loadPf) - (b * wirePf) / 2) / (a * d - b * b);
  };
  const change =
    delayNs(1 / original.kohm + 1 / added.kohm, original.pf + added.pf) - delayNs(1 / original.kohm, original.pf);
  expect(delayChangeNs(driverKohm, original, added, loadPf)).toBeCloseTo(change, 10);
});
