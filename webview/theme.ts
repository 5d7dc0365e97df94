/** The picture's colours, for light, dark and high-contrast themes. Those of the panels are in styles/. */

import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from "d3-scale-chromatic";
import type { Library } from "../server/design/library";

export interface Theme extends Palette {
  light: boolean;
  highContrast: boolean;
  background: string;
  text: string;
  font: string;
}

interface Palette {
  die: string;
  outline: string;
  cell: string;
  macro: string;
  selection: string;
  hotspot: string;
  error: string;
  warning: string;
  information: string;
  added: string;
  moved: string;
  scale: ScaleName;
  /** For metal layers from the bottom up, and for modules. Neighbours differ most. */
  hues: string[];
}

// prettier-ignore
const DARK: Palette = {
  die: "#101216", outline: "#8b95a5", cell: "#8494ab", macro: "#7fa6a3", selection: "#ffffff", hotspot: "#4de3ff",
  error: "#ff5c5c", warning: "#ffc233", information: "#58a9ff", added: "#4ade80", moved: "#d6a2ff", scale: "inferno",
  hues: ["#4c8dff", "#ff5470", "#2fd68a", "#ffc53d", "#b980ff", "#2cd4e8", "#ff8a3d", "#ff7ad1", "#b4e04a", "#8fa2ff"],
};

// prettier-ignore
const LIGHT: Palette = {
  die: "#f8f9fb", outline: "#5b6575", cell: "#66768f", macro: "#4a7f7b", selection: "#000000", hotspot: "#005fd4",
  error: "#d61f2c", warning: "#b36b00", information: "#0b6bcb", added: "#12833f", moved: "#8526d9", scale: "magma",
  hues: ["#2468e5", "#e0284d", "#089e5c", "#d99400", "#8a45e0", "#0599b0", "#e86412", "#d63ba3", "#6f9a08", "#5262c9"],
};

export const DEFAULT_THEME: Theme = {
  ...DARK,
  light: false,
  highContrast: false,
  background: "#1f1f1f",
  text: "#cccccc",
  font: "sans-serif",
};

/** Calls back now and on every change: of the editor's theme, or in a browser of the system's. */
export function watchTheme(changed: (theme: Theme) => void): void {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const prefersContrast = matchMedia("(prefers-contrast: more), (forced-colors: active)");
  const read = (): void => {
    const kind = /vscode-\S*(light|dark|contrast)/.test(document.body.className) ? document.body.className : undefined;
    const light = kind ? /vscode-(high-contrast-)?light/.test(kind) : !prefersDark.matches;
    const highContrast = kind ? kind.includes("high-contrast") : prefersContrast.matches;
    document.body.dataset.shade = light ? "light" : "dark";
    document.body.dataset.contrast = highContrast ? "high" : "normal";
    const { backgroundColor: background, color: text, fontFamily: font } = getComputedStyle(document.body);
    const stark = highContrast && { die: background, outline: text, cell: light ? "#2b3545" : "#c9d4e5" };
    changed({ ...(light ? LIGHT : DARK), ...stark, light, highContrast, background, text, font });
  };
  const observer = new MutationObserver(read);
  observer.observe(document.body, { attributeFilter: ["class"] });
  observer.observe(document.documentElement, { attributeFilter: ["style"] });
  for (const query of [prefersDark, prefersContrast]) query.addEventListener("change", read);
  read();
}

/** A cut takes a stronger shade of the metal above it. */
export function layerColour(theme: Theme, { layers }: Library, layer: number): string {
  const type = layers[layer]?.type;
  if (type !== "routing" && type !== "cut") return theme.outline;
  let metalsBelow = 0;
  const { backside } = layers[layer];
  for (let below = 0; below < layer; below++)
    if (layers[below].type === "routing" && layers[below].backside === backside) metalsBelow++;
  // The back's hues come from the end, so that the front has the same ones with or without it.
  const hue =
    theme.hues[
      (backside ? theme.hues.length - 1 - (metalsBelow % theme.hues.length) : metalsBelow) % theme.hues.length
    ];
  return type === "cut" ? blend(hue, theme.selection, CUT_CONTRAST) : hue;
}

const CUT_CONTRAST = 0.55;

export const SCALES = {
  inferno: interpolateInferno,
  magma: interpolateMagma,
  viridis: interpolateViridis,
  cividis: interpolateCividis,
};
export type ScaleName = keyof typeof SCALES;

/** It stops short of black, which is the colour of a light theme's selection. */
const LIGHT_SCALE_SHARE = 0.85;
const DARK_SCALE_SHARE = 0.5;

/** A colour for each share from 0 to 1. Low values are nearest the background, so a light theme turns the scale. */
export function colourScale(theme: Theme, name: ScaleName | undefined, diverging: boolean): (share: number) => string {
  if (diverging && theme.light) return (share) => interpolateRdBu(1 - share);
  // On a dark die each half of the scale runs from its dark end.
  if (diverging)
    return (share) =>
      interpolateRdBu(share < 0.5 ? 1 - DARK_SCALE_SHARE * (0.5 - share) : DARK_SCALE_SHARE * (share - 0.5));
  return (share) => SCALES[name ?? theme.scale](theme.light ? 1 - LIGHT_SCALE_SHARE * share : share);
}

/** Red, green and blue from 0 to 255, of `#rrggbb` or `rgb(r, g, b)`. */
export function channelsOf(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number);
}

function blend(from: string, to: string, share: number): string {
  const target = channelsOf(to);
  return `rgb(${channelsOf(from).map((value, at) => Math.round(value + (target[at] - value) * share))})`;
}
