/** The scale bar and the heat map's legend. They are part of the picture, so that an exported one has them too. */

import { scaleOf, type ShownMap } from "../model/heat-maps";
import { valueText } from "../model/units";
import type { Overlay } from "./overlay";

const MARGIN = 8;
const PADDING = 8;
const LONGEST_BAR = 110;
const BAR_CARD_HEIGHT = 28;

export const scaleBar: Overlay = {
  id: "scale-bar",
  annotate(pen, { design, theme, map }) {
    const pixelsPerMicron = pen.view.scale * design.dbuPerMicron;
    const longest = LONGEST_BAR / pixelsPerMicron;
    const decade = 10 ** Math.floor(Math.log10(longest));
    const length = decade * ([5, 2].find((step) => step * decade <= longest) ?? 1);
    const width = Math.round(length * pixelsPerMicron);
    const meetsLegend = map && pen.view.width < LONGEST_BAR + RAMP_WIDTH + 4 * PADDING + 3 * MARGIN;
    const [left, top] = [
      MARGIN,
      pen.view.height - MARGIN - BAR_CARD_HEIGHT - (meetsLegend ? LEGEND_HEIGHT + MARGIN : 0),
    ];
    pen.card(left, top, width + 2 * PADDING, BAR_CARD_HEIGHT);
    pen.text(
      length < 1 ? `${valueText(1000 * length)} nm` : `${valueText(length)} µm`,
      left + PADDING + width / 2,
      top + 10,
    );
    pen.context.fillStyle = theme.text;
    pen.context.fillRect(left + PADDING, top + 21, width, 2);
    for (const x of [0, width - 1]) pen.context.fillRect(left + PADDING + x, top + 17, 1, 4);
  },
};

const RAMP_WIDTH = 190;
const RAMP_STOPS = 32;
const LEGEND_HEIGHT = 52;

export const legend: Overlay = {
  id: "legend",
  annotate(pen, scene) {
    const { map, outdated, liveMap } = scene;
    if (!map) return;
    const left = pen.view.width - MARGIN - PADDING - RAMP_WIDTH;
    const top = pen.view.height - MARGIN - LEGEND_HEIGHT;
    pen.card(left - PADDING, top, RAMP_WIDTH + 2 * PADDING, LEGEND_HEIGHT);
    const state = liveMap ? " (running)" : outdated ? " (outdated)" : "";
    pen.text(`${map.title}${state}`, left, top + 11, "left", RAMP_WIDTH);
    const ramp = pen.context.createLinearGradient(left, 0, left + RAMP_WIDTH, 0);
    const scale = scaleOf(scene);
    for (let stop = 0; stop <= RAMP_STOPS; stop++) ramp.addColorStop(stop / RAMP_STOPS, scale(stop / RAMP_STOPS));
    pen.context.fillStyle = ramp;
    pen.context.fillRect(left, top + 21, RAMP_WIDTH, 10);
    const [low, high] = scaleEnds(map);
    pen.text(low, left, top + 42, "left");
    pen.text(high, left + RAMP_WIDTH, top + 42, "right");
    pen.context.globalAlpha = 0.75;
    const [from, to] = [pen.context.measureText(low).width, RAMP_WIDTH - pen.context.measureText(high).width];
    pen.text(map.unit, left + (from + to) / 2, top + 42, "center", to - from - PADDING);
    pen.context.globalAlpha = 1;
  },
};

export function scaleEnds({ fullScale, diverging }: ShownMap): [low: string, high: string] {
  const full = valueText(diverging ? Number(fullScale.toPrecision(2)) : fullScale);
  return diverging ? [`−${full}`, `+${full}`] : ["0", `≥ ${full}`];
}
