/** Eq. 5.1 to 5.3: as many of a panel's nets as can be on two tiers, with no two that conflict on the same. */

import { LinearProgram, type Limits, type Solver } from "../../solver/highs";
import type { SolverTally } from "../../solver/tally";
import type { PanelNet } from "./panels";
import { conflict, overlapsOf } from "./tracks";

const TIERS = [0, 1];

type Rivals = Map<PanelNet, PanelNet[]>;

/** A net that is not in the map stays above. Only what is left after two exact reductions goes to the solver. */
export function chooseTiers(
  nets: PanelNet[],
  solver: Solver,
  limits: Limits,
  tally: SolverTally,
): Map<PanelNet, number> {
  const rivals: Rivals = new Map(
    Array.from(overlapsOf(nets), ([net, near]) => [net, near.filter((other) => conflict(net, other))]),
  );
  const core = new Set(nets);
  const peeled: PanelNet[] = [];
  // A net with one rival at most always finds a tier, once the others have theirs.
  const queue = [...nets];
  for (const net of queue) {
    const left = (rivals.get(net) ?? []).filter((other) => core.has(other));
    if (left.length > 1 || !core.delete(net)) continue;
    peeled.push(net);
    queue.push(...left);
  }
  const tiers = new Map<PanelNet, number>();
  const settle = (net: PanelNet): void => {
    const free = TIERS.filter((tier) => rivals.get(net)?.every((other) => tiers.get(other) !== tier));
    // Where either tier would do, they take turns, so that neither runs out of tracks first.
    if (free.length > 0) tiers.set(net, free[tiers.size % free.length]);
  };
  for (const start of core) {
    const group = [start];
    core.delete(start);
    for (const net of group) group.push(...(rivals.get(net) ?? []).filter((other) => core.delete(other)));
    group.forEach(settle);
    if (group.some((net) => !tiers.has(net))) solveGroup(group, rivals, tiers, solver, limits, tally);
  }
  peeled.reverse().forEach(settle);
  return tiers;
}

/** `tiers` holds a first answer, which stands if the solver finds no better. */
function solveGroup(
  group: PanelNet[],
  rivals: Rivals,
  tiers: Map<PanelNet, number>,
  solver: Solver,
  limits: Limits,
  tally: SolverTally,
): void {
  const program = new LinearProgram();
  const indexOf = new Map(group.map((net, at) => [net, at]));
  const later = group.map((net, at) =>
    (rivals.get(net) ?? []).map((other) => indexOf.get(other) ?? -1).filter((other) => other > at),
  );
  const rows = group.map(() => [program.addRow(-Infinity, 1)]).map((own) => TIERS.map(() => [...own]));
  const forbid = (clique: number[]): void => {
    for (const tier of TIERS) {
      const row = program.addRow(-Infinity, 1);
      for (const member of clique) rows[member][tier].push(row);
    }
  };
  // Rows for whole cliques hold the relaxation far tighter than rows for pairs.
  later.forEach((others, at) => {
    for (const other of others) {
      const clique = [at, other];
      const meets = (a: number, b: number): boolean => later[Math.min(a, b)].includes(Math.max(a, b));
      for (const third of others) if (clique.every((member) => meets(member, third))) clique.push(third);
      forbid(clique);
    }
  });
  const start = new Map<number, number>();
  group.forEach((net, at) => {
    for (const tier of TIERS) {
      start.set(program.addColumn({ cost: -1, upper: 1, isInteger: true }), Number(tiers.get(net) === tier));
      for (const row of rows[at][tier]) program.addEntry(row, 1);
    }
  });
  const first = -group.filter((net) => tiers.has(net)).length;
  const outcome = solver.solve(program, limits, start);
  const { values, objective } = outcome;
  tally.add(outcome, Math.min(first, objective));
  if (!values || objective >= first) return;
  group.forEach((net, at) => {
    const tier = TIERS.find((own) => values[2 * at + own] > 0.5);
    if (tier === undefined) tiers.delete(net);
    else tiers.set(net, tier);
  });
}
