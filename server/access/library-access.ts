/** How easily each macro of a library is reached, wherever it will be placed. */

import type { Design } from "../design/design";
import { Orientation } from "../design/geometry";
import { isSupply } from "../design/library";
import { onTrackCount, type AccessClass } from "./access-class";
import { AccessClasses } from "./access-classes";

export interface MacroScore {
  macro: string;
  /** From 0, where some pin cannot be reached, to 1, where every pin has room to spare. */
  score: number;
  signalPins: number;
  /** The pin that sets the score, and how many access points it has on track. */
  hardestPin?: string;
  pointsOnTrack?: number;
}

/** More points than this make a pin no easier. */
const AMPLE_POINTS = 4;
/** A point off the tracks costs the router a jog, and counts for this much of one on them. */
const OFF_TRACK_WORTH = 0.25;

/** Each macro unturned, at the start of the design's first row, or else at the origin. */
export function libraryAccess(design: Design, masters = design.library.macros): AccessClass[] {
  const classes = new AccessClasses(design);
  const { x = 0, y = 0 } = design.rows.at(0) ?? {};
  const indexOf = new Map(design.library.macros.map((macro, master) => [macro, master]));
  return masters.map((macro) => classes.all[classes.indexAt(indexOf.get(macro) as number, Orientation.N, x, y)]);
}

/** The room of the hardest pin, times the chance that its via clashes with no other if all are chosen blindly. */
export function macroScore({ macro, pins, contention, hasNoPattern }: AccessClass): MacroScore {
  const signals = [...pins.keys()].filter((pin) => !isSupply(macro.pins[pin].use) && pins[pin].failure !== "no-shape");
  if (signals.length === 0) return { macro: macro.name, score: 1, signalPins: 0 };
  const easeOf = (pin: number): number => {
    const onTrack = onTrackCount(pins[pin]);
    const worth = onTrack + OFF_TRACK_WORTH * Math.min(AMPLE_POINTS, pins[pin].points.length - onTrack);
    return Math.min(1, worth / AMPLE_POINTS) * Math.exp(-contention[pin]);
  };
  const hardest = signals.reduce((worst, pin) => (easeOf(pin) < easeOf(worst) ? pin : worst));
  return {
    macro: macro.name,
    score: hasNoPattern ? 0 : Number(easeOf(hardest).toFixed(2)),
    signalPins: signals.length,
    hardestPin: macro.pins[hardest].name,
    pointsOnTrack: onTrackCount(pins[hardest]),
  };
}
