/** Sorts a design's components into access classes, each worked out when it is first asked for. */

import type { Design } from "../design/design";
import { intervalAt, ORIENTATIONS } from "../design/geometry";
import type { Row } from "../design/layout";
import { isSupply } from "../design/library";
import { isOnDie } from "../design/placed-shapes";
import { NONE } from "../design/table";
import type { TrackLines } from "../design/tracks";
import { buildAccessClass, type AccessClass } from "./access-class";
import { accessTechnology, type AccessTechnology } from "./technology";

/** A placement that is not legal has a class for nearly every cell, so a cell off the sites is analysed on one near it. */
export class AccessClasses {
  readonly technology: AccessTechnology;
  /** It may hold classes that only another placement of the design has. */
  readonly all: AccessClass[];
  private readonly known: KnownClasses;
  private readonly rows: Row[];
  private readonly rowYs: Int32Array;

  constructor(private readonly design: Design) {
    this.known = knownClassesOf(design);
    this.technology = this.known.technology;
    this.all = this.known.all;
    const coreRows = design.rows.filter(({ site }) => design.library.sites[site]?.class === "core");
    this.rows = coreRows.some(({ countY }) => countY > 1) ? [] : coreRows.sort((a, b) => a.y - b.y);
    this.rowYs = Int32Array.from(this.rows, ({ y }) => y);
  }

  /** An index into `all`, or NONE for a component that is not on the die. */
  indexOf(component: number): number {
    if (!isOnDie(this.design, component)) return NONE;
    const { master, orientation, x, y } = this.design.components;
    const { macros, sites } = this.design.library;
    if (this.rows.length === 0 || macros[master[component]].class !== "core") {
      return this.indexAt(master[component], orientation[component], x[component], y[component]);
    }
    const row = this.rows[intervalAt(this.rowYs, y[component], this.rows.length)];
    const stepDbu = row.stepX || sites[row.site].widthDbu || 1;
    const siteX = row.x + Math.round((x[component] - row.x) / stepDbu) * stepDbu;
    return this.indexAt(master[component], orientation[component], siteX, row.y);
  }

  of(component: number): AccessClass | undefined {
    return this.all[this.indexOf(component)];
  }

  /** For a place that a cell might take. */
  indexAt(master: number, orientation: number, x: number, y: number): number {
    const [alongX, alongY] = (this.known.phasesOfMaster[master] ??= this.phasesOf(master));
    const turned = master * ORIENTATIONS.length + orientation;
    let byPhase = this.known.indexOfKey.get(turned);
    if (!byPhase) this.known.indexOfKey.set(turned, (byPhase = new Map<number, number>()));
    const phase = alongX.idOf(x) * MOST_PHASES + alongY.idOf(y);
    let index = byPhase.get(phase);
    if (index === undefined) {
      const macro = this.design.library.macros[master];
      index = this.all.push(buildAccessClass(this.technology, { macro, orientation, x, y })) - 1;
      byPhase.set(phase, index);
    }
    return index;
  }

  /** Only the tracks of the pins' layers and of those just above tell classes apart. */
  private phasesOf(master: number): [Phases, Phases] {
    const { macros, shapes } = this.design.library;
    const signals = macros[master].pins.filter(({ use }) => !isSupply(use));
    const pinLayers = signals.flatMap(({ shapes: { first, count } }) => [
      ...shapes.layer.subarray(first, first + count),
    ]);
    const layers = [...new Set(pinLayers)].sort().flatMap((layer) => this.technology.layers[layer] ?? []);
    const key = layers.map(({ layer }) => layer).join();
    const tracks = layers.flatMap((layer) => [...layer.tracks, ...(layer.above?.tracks ?? [])]);
    const along = (wanted: string): Phases => new Phases(tracks.filter(({ axis }) => axis === wanted));
    const phases = this.known.phasesOfLayers.get(key) ?? [along("x"), along("y")];
    this.known.phasesOfLayers.set(key, phases);
    return phases;
  }
}

interface KnownClasses {
  /** The tracks as text, and the die, from which missing ones follow. */
  lines: string;
  technology: AccessTechnology;
  all: AccessClass[];
  phasesOfMaster: ([Phases, Phases] | undefined)[];
  phasesOfLayers: Map<string, [Phases, Phases]>;
  indexOfKey: Map<number, Map<number, number>>;
}

const knownOfLibrary = new WeakMap<Design["library"], KnownClasses>();

/** Classes follow from the library and the tracks alone, so they outlast a change of placement. */
function knownClassesOf(design: Design): KnownClasses {
  const { library, tracks } = design;
  const earlier = knownOfLibrary.get(library);
  const lines = JSON.stringify([
    design.die,
    tracks.map(({ axis, origin, count, step, layers }) => [axis, origin, count, step, layers]),
  ]);
  if (earlier?.lines === lines) return earlier;
  const empty = { all: [], phasesOfMaster: [], phasesOfLayers: new Map(), indexOfKey: new Map() };
  const known = { lines, technology: accessTechnology(design), ...empty };
  knownOfLibrary.set(library, known);
  return known;
}

const MOST_PHASES = 2 ** 15;

/** Gives one id to all coordinates that lie alike among some tracks. */
class Phases {
  private readonly idOfCoordinate = new Map<number, number>();
  private readonly idOfOffsets = new Map<string, number>();

  constructor(private readonly tracks: TrackLines[]) {}

  idOf(coordinate: number): number {
    let id = this.idOfCoordinate.get(coordinate);
    if (id !== undefined) return id;
    const offsets = this.tracks.map(({ origin, step, count }) => {
      const offset = coordinate - origin;
      // Before and after its lines, a set of tracks does not repeat.
      return offset > -step && offset < step * count ? (offset + step) % step : offset;
    });
    const key = offsets.join();
    id = this.idOfOffsets.get(key) ?? this.idOfOffsets.size;
    this.idOfOffsets.set(key, id);
    this.idOfCoordinate.set(coordinate, id);
    return id;
  }
}
