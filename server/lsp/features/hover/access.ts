/** Pin access, as parts of other hovers. */

import { setImmediate } from "node:timers/promises";
import { onTrackCount, type AccessClass } from "../../../access/access-class";
import { AccessClasses } from "../../../access/access-classes";
import type { PinAccess } from "../../../access/access-points";
import { libraryAccess, macroScore } from "../../../access/library-access";
import type { Design } from "../../../design/design";
import { componentCounts } from "../../../design/liberty/catalogue";
import { isSupply, type Library, type Macro, type MacroPin } from "../../../design/library";
import { NONE } from "../../../design/table";
import { counted } from "../../../design/wording";
import { Pacer } from "../../pacer";
import { code, inMicrons, someOf } from "../markdown";

/** A hover must come at once, and a memory's pins take too long to search. */
const MOST_PINS = 64;
const MOST_POINTS_LISTED = 4;

const FAILURES = {
  blocked: "no access point: obstructions cover it",
  "no-room": "no access point: no via fits beside the other pins",
  "no-shape": "no shape on a routing layer",
};

const PREPARED_COMPONENTS = 2000;
const prepared = new WeakSet<Library>();

/** Works out the masters that a design uses, between other requests, so that later hovers find them ready. */
export async function prepareAccess(design: Design): Promise<void> {
  if (prepared.has(design.library)) return;
  prepared.add(design.library);
  await setImmediate();
  const pacer = new Pacer();
  for (const [master, count] of componentCounts(design).entries()) {
    const macro = design.library.macros[master];
    if (count > 0 && macro.pins.length <= MOST_PINS) libraryAccess(design, [macro]);
    await pacer.pause();
  }
  // A sample meets the common places of each master, and bounds the work.
  const [classes, { count, master }] = [new AccessClasses(design), design.components];
  for (let component = 0; component < count; component += Math.ceil(count / PREPARED_COMPONENTS)) {
    if (design.library.macros[master[component]]?.pins.length <= MOST_PINS) classes.indexOf(component);
    await pacer.pause();
  }
}

export function macroAccessText(design: Design, macro: Macro): string | undefined {
  if (macro.pins.length > MOST_PINS) return undefined;
  const { score, hardestPin, pointsOnTrack = 0 } = macroScore(libraryAccess(design, [macro])[0]);
  if (hardestPin === undefined) return undefined;
  return `pin access ${score} of 1; the hardest pin, ${code(hardestPin)}, has ${counted(pointsOnTrack, "point")} on track`;
}

export function pinAccessText(design: Design, macro: Macro, pin: MacroPin): string | undefined {
  if (isSupply(pin.use)) return undefined;
  const index = macro.pins.indexOf(pin);
  const [{ pins }] = macro.pins.length <= MOST_PINS ? libraryAccess(design, [macro]) : [{ pins: [] }];
  const access = pins.at(index);
  if (!access) return undefined;
  const places = access.points.map(({ x, y, via }) => {
    const way = via === NONE ? "a wire" : code(design.library.vias[via].name);
    return `(${inMicrons(design, x)}, ${inMicrons(design, y)}) by ${way}`;
  });
  return `It has ${accessSummary(access)}${places.length > 0 ? `: ${someOf(places, MOST_POINTS_LISTED)}` : ""}.`;
}

/** As the component is placed and turned, before power wiring and neighbours are considered. */
export function componentAccess(design: Design, component: number): AccessClass | undefined {
  const macro = design.library.macros[design.components.master[component]];
  return macro && macro.pins.length <= MOST_PINS ? new AccessClasses(design).of(component) : undefined;
}

export function accessSummary(access: PinAccess): string {
  if (access.failure) return FAILURES[access.failure];
  const offTrack = access.points.length - onTrackCount(access);
  return `${counted(access.points.length, "access point")}${offTrack > 0 ? `, ${offTrack} off track` : ""}`;
}
