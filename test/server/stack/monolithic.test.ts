import { describe, expect, test } from "vitest";
import { boxesTouch } from "../../../server/design/geometry";
import { seededRandom } from "../../../server/engine/random";
import { loadSolver } from "../../../server/solver/highs";
import { SolverTally } from "../../../server/solver/tally";
import { chooseTiers } from "../../../server/stack/monolithic/choose-tiers";
import type { PanelNet } from "../../../server/stack/monolithic/panels";
import { assignTracks, conflict, fitByColumns } from "../../../server/stack/monolithic/tracks";
import { combinations } from "../../support/combinations";
import { range } from "../../support/device";
import { designOf } from "../../support/load";
import { contractedNets, GATES_LEF, gatesDef, run } from "./blocks";

const netOf = (south: number[], north: number[], net = 0): PanelNet => ({
  ...{ net, south, north },
  left: Math.min(...south, ...north),
  right: Math.max(...south, ...north),
});

/** No two pins share a column of one row. */
function randomNets(count: number, columns: number, seed: number) {
  const random = seededRandom(seed);
  const places = range(2 * columns)
    .map((place) => ({ place, key: (place >> 1) + 12 * random() }))
    .sort((a, b) => a.key - b.key);
  return range(count).map((net) => {
    const own = places
      .splice(0, 2 + Math.floor(2 * random()))
      .map(({ place }) => place)
      .sort((a, b) => a - b);
    const [south, north] = [0, 1].map((row) => own.filter((place) => place % 2 === row).map((place) => place >> 1));
    return netOf(south, north, net);
  });
}

const shapesOf = ({ south, north, left, right }: PanelNet, track: number, tracks: number) => [
  { x0: left, y0: track, x1: right, y1: track },
  ...south.map((x) => ({ x0: x, y0: -1, x1: x, y1: track })),
  ...north.map((x) => ({ x0: x, y0: track, x1: x, y1: tracks })),
];
const touch = (one: ReturnType<typeof shapesOf>, other: typeof one) =>
  one.some((a) => other.some((b) => boxesTouch(a, b)));

/** The thesis's Table VIII. */
function conflictByTable(a: PanelNet, b: PanelNet) {
  const rowsOf = (net: PanelNet) => (["south", "north"] as const).filter((row) => net[row].length > 0);
  const fitsBetween = (inner: number[], outer: number[]) => !outer.some((x) => inner[0] < x && x < inner.at(-1)!);
  const [one, other] = [a, b].sort((p, q) => rowsOf(p).length - rowsOf(q).length);
  const [row] = rowsOf(one);
  const isLeft = (p: PanelNet, q: PanelNet) => p.south.at(-1)! < q.south[0] && p.north.at(-1)! < q.north[0];
  if (rowsOf(one).length === 2) return !isLeft(one, other) && !isLeft(other, one);
  if (rowsOf(other).length === 2) return !fitsBetween(one[row], other[row]);
  return other[row].length > 0 && !fitsBetween(one[row], other[row]) && !fitsBetween(other[row], one[row]);
}

describe("a panel", () => {
  test("two nets conflict when no choice of tracks parts them, as the thesis's table says", () => {
    const owners = combinations(range(8).map(() => [0, 1, 2]));
    const pairs = owners.map((own) =>
      [1, 2].map((net) => [0, 4].map((first) => range(4).filter((x) => own[first + x] === net))),
    );
    const verdicts = pairs
      .filter((pair) => pair.every((rows) => rows.flat().length > 1))
      .map((pair) => {
        const [a, b] = pair.map(([south, north]) => netOf(south, north));
        const always = combinations([range(2), range(2)]).every(([p, q]) =>
          touch(shapesOf(a, p, 2), shapesOf(b, q, 2)),
        );
        expect([conflict(a, b), conflictByTable(a, b)]).toEqual([always, always]);
        return always;
      });
    expect(new Set(verdicts).size).toBe(2);
  });

  test("as many nets get a tier as in the best of all 3^n choices", async () => {
    const [solver, tally] = [await loadSolver(), new SolverTally()];
    for (const seed of range(12)) {
      const nets = randomNets(12, 18, seed);
      const best = (tiers: number[]): number => {
        if (tiers.length === nets.length) return tiers.filter((tier) => tier < 2).length;
        const allowed = [0, 1, 2].filter(
          (tier) => tier === 2 || tiers.every((own, at) => own !== tier || !conflict(nets[at], nets[tiers.length])),
        );
        return Math.max(...allowed.map((tier) => best([...tiers, tier])));
      };
      const tiers = chooseTiers(nets, solver, { steps: 1e6, gap: 0 }, tally);
      expect(tiers.size).toBe(best([]));
      for (const [a, tier] of tiers)
        for (const [b, other] of tiers) expect(a !== b && tier === other && conflict(a, b)).toBe(false);
    }
    expect(tally.report(() => undefined).programs).toBeGreaterThan(0);
  });

  test.each([1, 2, 4, 6])("nets on %i real tracks touch nowhere", (tracks) => {
    for (const seed of range(10)) {
      const laid = [...assignTracks(randomNets(30, 45, seed), tracks)];
      expect(laid.length).toBeGreaterThan(2);
      expect(laid.filter(([, track]) => track < 0 || track >= tracks)).toEqual([]);
      const shapes = laid.map(([net, track]) => shapesOf(net, track, tracks));
      expect(shapes.filter((own, at) => shapes.slice(0, at).some((other) => touch(own, other)))).toEqual([]);
    }
  });

  test("a staircase passes the count by columns, and needs a track for each step", () => {
    const steps = range(4).map((step) => netOf([2 * step], [2 * step + 3]));
    expect([fitByColumns(steps, 2).length, assignTracks(steps, 2).size, assignTracks(steps, 4).size]).toEqual([
      4, 3, 4,
    ]);
  });
});

describe("monolithic", () => {
  const fine = (def: string) => designOf({ "top.def": def, "top.lef": GATES_LEF.replaceAll("PITCH 0.2", "PITCH 0.1") });

  test("the folded DEF has no short, its wired nets are whole, and the remaining DEF has just the others", async () => {
    const given = fine(gatesDef({ reach: 6, sites: 6 }));
    const { stack, report } = await run(given, "stack", "monolithic");
    const [folded] = stack!.designs;
    const { neighbourNets, netsOnTracks, signalNets, freeTracks } = report.statistics!;
    expect([freeTracks, netsOnTracks > 10]).toEqual([6, true]);
    expect(contractedNets([folded])).toEqual(contractedNets([given]));
    const open = signalNets - neighbourNets - netsOnTracks;
    expect((await run(folded, "drc")).report.detail!.violationsByRule).toEqual({ Open: open });
    const remaining = designOf({
      "top.def": stack!.files.find(({ name }) => name === "remaining.def")!.bytes,
      "top.lef": GATES_LEF,
    });
    expect(remaining.nets.terminalCount.filter((count) => count > 1)).toHaveLength(open);
    expect(remaining.sections.find(({ keyword }) => keyword === "NETS")!.counts).toMatchObject({
      declared: remaining.nets.count,
    });
  });

  test("a placement that is not legal, and more tracks than folding frees, are told", async () => {
    await expect(
      run(fine(gatesDef().replace("( 3000 1000 )", "( 3050 1000 )")), "stack", "monolithic"),
    ).rejects.toThrow(/legal placement, and u1 is off/);
    await expect(
      run(fine(gatesDef().replace("( 3000 1000 )", "( 1200 1000 )")), "stack", "monolithic"),
    ).rejects.toThrow(/overlaps a cell/);
    await expect(run(fine(gatesDef()), "stack", "monolithic", { freeTracks: 7 })).rejects.toThrow(
      "Folding frees 6 tracks",
    );
  });
});
