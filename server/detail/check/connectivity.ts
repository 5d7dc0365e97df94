/** Whether a net's metal joins all its pins. Loops are allowed, and the ports of one pin count as joined. */

import type { Design } from "../../design/design";
import type { Box } from "../../design/geometry";
import { groupBy } from "../../design/group-by";
import { IO_PIN_OWNER } from "../../design/layout";
import { isSupply } from "../../design/library";
import { visitTerminalShapes, visitViaShapes } from "../../design/placed-shapes";
import { bridgePins } from "../../design/sides";
import { firstRowFrom, NONE } from "../../design/table";
import { DisjointSets } from "../../route/disjoint-sets";
import { grown, visitJoinedPairs } from "./boxes";
import { wiringOf, type PartBox } from "./design-shapes";
import type { NetIds } from "./net-ids";
import { ShapeKind, type RuleViolation } from "./shapes";

export interface Open {
  /** A pin that is cut off from the largest group of the net's pins. */
  box: Box;
  groupCount: number;
}

/** `wiring` has parts from 0 up. Pins without a place or a shape are passed over. */
export function findOpen(design: Design, net: number, wiring: PartBox[]): Open | undefined {
  const pins = pinBoxes(design, net);
  const sets = joinParts([...wiring, ...pins]);
  joinBridges(design, pins, sets);
  const onePerPin = pins.filter(({ part }, at) => part !== pins[at - 1]?.part);
  const groups = [...groupBy(onePerPin, ({ part }) => sets.find(part)).values()];
  if (groups.length < 2) return undefined;
  groups.sort((a, b) => b.length - a.length);
  return { box: grown(groups[1][0], 0), groupCount: groups.length };
}

/** Where a net has both pins of a bridge, it passes through. */
function joinBridges({ library, terminals, components }: Design, pins: PartBox[], sets: DisjointSets): void {
  for (const back of pins.filter(({ layer }) => library.layers[layer]?.backside)) {
    const component = terminals.component[~back.part];
    if (component < 0 || !bridgePins(library, library.macros[components.master[component]])) continue;
    for (const { part } of pins) if (terminals.component[~part] === component) sets.join(part, back.part);
  }
}

export function openViolation(design: Design, net: number, wiring: PartBox[]): RuleViolation | undefined {
  const open = findOpen(design, net, wiring);
  const owners = [{ kind: ShapeKind.Wiring, net }];
  return open && { rule: "Open", layer: NONE, box: open.box, owners, found: open.groupCount };
}

export function joinParts(boxes: PartBox[]): DisjointSets {
  const sets = new DisjointSets();
  visitJoinedPairs(boxes, (first, second) => sets.join(boxes[first].part, boxes[second].part));
  return sets;
}

/** A net may be wired partly in SPECIALNETS. The finder adds that to its wiring, or gives nothing if it is a supply there. */
export function specialWiringFinder(
  design: Design,
  ids: NetIds,
): (net: number, wiring: PartBox[]) => PartBox[] | undefined {
  const { special } = design;
  const specialRows = groupBy(special.nets.name.keys(), (row) => ids.ofSpecial(row));
  return (net, wiring) => {
    const twins = specialRows.get(net) ?? [];
    if (twins.some((row) => isSupply(special.nets.use[row]))) return undefined;
    return twins.reduce((sofar, row) => followedBy(sofar, wiringOf(design, special, row)), wiring);
  };
}

/** Both lists, with the parts of the second numbered on from the first's. */
export function followedBy(first: PartBox[], second: PartBox[]): PartBox[] {
  const firstPart = (first.at(-1)?.part ?? 0) + 1;
  return [...first, ...second.map((box) => ({ ...box, part: firstPart + box.part }))];
}

/** A box's part is the complement of its terminal. */
export function pinBoxes(design: Design, net: number): PartBox[] {
  const { nets, terminals, ioPinVias } = design;
  const boxes: PartBox[] = [];
  for (let row = nets.firstTerminal[net]; row < nets.firstTerminal[net] + nets.terminalCount[net]; row++) {
    const add = (layer: number, { x0, y0, x1, y1 }: Box): unknown => boxes.push({ x0, y0, x1, y1, layer, part: ~row });
    visitTerminalShapes(design, row, add);
    if (terminals.component[row] !== IO_PIN_OWNER) continue;
    const pin = terminals.pin[row];
    for (let via = firstRowFrom(ioPinVias.owner, pin); ioPinVias.owner[via] === pin; via++) {
      visitViaShapes(design, ioPinVias, via, add);
    }
  }
  return boxes;
}
