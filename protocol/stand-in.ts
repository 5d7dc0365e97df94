/** Stand-in technologies: libraries derived from a public one, for methods whose real libraries are not public. */

/** To add a kind, name it here and give `server/stand-in/index.ts` its derivation. */
export const STAND_IN_KINDS = {
  "closed-m1": "signal pins are vertical M1 bars on the site pitch, and the rails lie above M1",
  "open-m1": "signal pins are horizontal M0 bars, and M1 is free but for power staples",
  "back-bridges": "back layers with a power grid, and a bridge cell that takes a signal through the wafer",
  "back-pins": "back layers, and a variant of each cell for every way to put its inputs in front or on the back",
  "back-pins-conflict": "the same, without the variants that have several inputs all on one side",
  folded: "cells are folded onto two tiers, which frees first-metal tracks between the rows",
  scaled: "cells and sites are larger or smaller, as in another node, for the top one of two dies",
};

export type StandInKind = keyof typeof STAND_IN_KINDS;

/** Back layers by their pitches: see docs/stand-in-libraries.md. */
export const BACK_STACKS = ["thick", "mirrored", "intel-18a", "scaled"] as const;

export interface StandInSettings {
  backStack?: (typeof BACK_STACKS)[number];
  /** For the kind `scaled`. */
  scale?: number;
}

export interface StandInRequest extends StandInSettings {
  paths: string[];
  kind: StandInKind;
  directory: string;
}

export interface StandInReport {
  version: 1;
  kind: StandInKind;
  derivedCells: number;
  /** The cells that the architecture has no proper room for, and what was done about each. */
  misfits: { macro: string; cause: string }[];
  notes: string[];
  /** Relative to the output folder. */
  written: string[];
}
