/** Derives stand-in libraries, as edits of the files that a design was loaded from. See docs/stand-in-libraries.md. */

import type { StandInKind, StandInSettings } from "../../protocol/stand-in";
import type { Design } from "../design/design";
import { deriveBackBridges } from "./back-bridges";
import { deriveBackPins } from "./back-pins";
import { closedM1Cell } from "./closed-m1";
import type { Derivation } from "./derivation";
import { deriveFolded } from "./folded";
import { deriveLowMetals } from "./low-metals";
import { openM1Cell } from "./open-m1";
import { deriveScaled } from "./scaled";

export const DERIVATIONS: Record<StandInKind, (design: Design, settings: StandInSettings) => Derivation> = {
  "closed-m1": (design) => deriveLowMetals(design, { hasM0: false, drawCell: closedM1Cell }),
  "open-m1": (design) => deriveLowMetals(design, { hasM0: true, drawCell: openM1Cell }),
  "back-bridges": deriveBackBridges,
  "back-pins": (design, settings) => deriveBackPins(design, settings, false),
  "back-pins-conflict": (design, settings) => deriveBackPins(design, settings, true),
  folded: deriveFolded,
  scaled: deriveScaled,
};
