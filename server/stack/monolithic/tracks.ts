/**
 * A net in a panel is one trunk with a branch to each pin, all on one layer. A branch may cross no other trunk, which
 * puts every two nets that overlap in an order from south to north, or sets them in conflict.
 */

import type { PanelNet } from "./panels";

export function mustLieBelow(one: PanelNet, other: PanelNet): boolean {
  const isUnder = ({ left, right }: PanelNet, columns: number[]): boolean =>
    columns.some((x) => left <= x && x <= right);
  return isUnder(other, one.south) || isUnder(one, other.north);
}

export function conflict(one: PanelNet, other: PanelNet): boolean {
  return mustLieBelow(one, other) && mustLieBelow(other, one);
}

/** For each net, those whose spans it meets. */
export function overlapsOf(nets: PanelNet[]): Map<PanelNet, PanelNet[]> {
  const overlaps = new Map(nets.map((net) => [net, [] as PanelNet[]]));
  let open: PanelNet[] = [];
  for (const net of nets.toSorted((a, b) => a.left - b.left)) {
    open = open.filter(({ right }) => right >= net.left);
    for (const other of open) overlaps.get(other)?.push(net);
    overlaps.get(net)?.push(...open);
    open.push(net);
  }
  return overlaps;
}

function shortestFirst(nets: PanelNet[]): PanelNet[] {
  return nets.toSorted((a, b) => a.right - a.left - (b.right - b.left) || a.left - b.left);
}

/** The thesis's count: the nets of one tier that are taken while each column has a track left. */
export function fitByColumns(nets: PanelNet[], freeTracks: number): PanelNet[] {
  const overlaps = overlapsOf(nets);
  const taken = new Set<PanelNet>();
  for (const net of shortestFirst(nets)) {
    const near = (overlaps.get(net) ?? []).filter((other) => taken.has(other));
    const loadAt = (x: number): number => near.filter(({ left, right }) => left <= x && x <= right).length;
    if ([net, ...near].every(({ left }) => loadAt(Math.max(left, net.left)) < freeTracks)) taken.add(net);
  }
  return [...taken];
}

/** The track of each net of one tier that is taken while no chain of nets, each below the next, outgrows the tracks. */
export function assignTracks(nets: PanelNet[], freeTracks: number): Map<PanelNet, number> {
  const overlaps = overlapsOf(nets);
  const taken = new Set<PanelNet>();
  /** The nets in the longest chain from one. A cycle counts as too many. */
  const chain = (net: PanelNet, goesDown: boolean, most = freeTracks): number => {
    const next = (overlaps.get(net) ?? []).filter(
      (other) => taken.has(other) && (goesDown ? mustLieBelow(other, net) : mustLieBelow(net, other)),
    );
    return 1 + Math.max(0, ...(most > 0 ? next.map((other) => chain(other, goesDown, most - 1)) : []));
  };
  for (const net of shortestFirst(nets)) {
    taken.add(net);
    if (chain(net, true) + chain(net, false) - 1 > freeTracks) taken.delete(net);
  }
  // Each goes as far south as it can, but a net of the north row as far north, which keeps its branches short.
  const trackOf = (net: PanelNet): number =>
    net.south.length === 0 ? freeTracks - chain(net, false) : chain(net, true) - 1;
  return new Map(Array.from(taken, (net) => [net, trackOf(net)]));
}
