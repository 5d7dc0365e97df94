/** The detailed routing of two sides as one result. */

import type { DetailFigures } from "../../protocol/report";
import type { Design } from "../design/design";
import type { Violation } from "../design/finding";
import { groupBy } from "../design/group-by";
import { highlightsOf } from "../design/highlights";
import { nameOf } from "../design/names";
import type { SideView } from "../design/side-view";
import { type NetWiring, wiringBoxes } from "../design/wiring";
import { violationDescriber } from "../checks/locate-violations";
import { ruleViolation } from "../checks/diagnostics/rule-violation";
import type { JobProduct } from "./runner";

/** `front` has the findings of both sides already. The `uncrossable` nets are whole on each side, and yet open. */
export function joinedDetail(
  design: Design,
  front: JobProduct,
  back: JobProduct,
  { turn }: SideView,
  uncrossable: number[],
): JobProduct {
  const turned = <Shape extends { layer: number }>(shape: Shape): Shape => ({ ...shape, layer: turn(shape.layer) });
  const ofBack = (back.wiring?.nets ?? []).map((own) => ({
    ...own,
    wires: own.wires.map(turned),
    patches: own.patches.map(turned),
  }));
  const nets = Array.from(
    groupBy([...(front.wiring?.nets ?? []), ...ofBack], ({ net }) => net),
    ([net, parts]): NetWiring => ({
      net,
      wires: parts.flatMap(({ wires }) => wires),
      vias: parts.flatMap(({ vias }) => vias),
      patches: parts.flatMap(({ patches }) => patches),
      completes: parts.some(({ completes }) => completes),
    }),
  );
  const boxes = nets.flatMap((own) => wiringBoxes(design, own).map((box) => ({ ...box, net: own.net })));
  const names = uncrossable.map((net) => nameOf(design.names, design.nets.name[net]));
  const opens = names.map((name): Violation => ({
    type: "Open",
    sources: [`net:${name}`],
    comment: "no bridge joins its sides",
  }));
  const describe = violationDescriber(design);
  const count = opens.length;
  const ofOpens = {
    violations: count,
    unrouted: count,
    newViolations: count,
    failedNets: names,
    violationsByRule: count > 0 ? { Open: count } : {},
  };
  const detail = [back.figures.detail, ofOpens].reduce(added, front.figures.detail) as DetailFigures;
  return {
    ...front,
    wiring: { nets, replaces: true },
    highlights: { ...front.highlights, ...highlightsOf("new-wiring", boxes) },
    violations: [...(front.violations ?? []), ...(back.violations ?? []), ...opens],
    fixedViolations: [...(front.fixedViolations ?? []), ...(back.fixedViolations ?? [])],
    findings: [
      ...front.findings,
      ...opens.map((open) => ({ ...describe(open), code: ruleViolation.code, severity: "error" as const })),
    ],
    figures: { ...front.figures, detail: { ...detail, window: front.figures.detail?.window } },
  };
}

/** Counts are summed, lists of names joined, and a list of counts by pass stays at its last count. */
function added(one: unknown, other: unknown): unknown {
  if (one === undefined || other === undefined) return one ?? other;
  if (typeof one === "number") return one + (other as number);
  if (typeof one === "boolean") return one || other;
  if (Array.isArray(one) && Array.isArray(other)) {
    if (typeof one[0] !== "number") return [...new Set([...one, ...other])];
    const at = (list: number[], index: number): number => list[Math.min(index, list.length - 1)] ?? 0;
    return Array.from({ length: Math.max(one.length, other.length) }, (_, index) => at(one, index) + at(other, index));
  }
  const [first, second] = [one, other] as Record<string, unknown>[];
  return Object.fromEntries(Object.keys({ ...first, ...second }).map((key) => [key, added(first[key], second[key])]));
}
