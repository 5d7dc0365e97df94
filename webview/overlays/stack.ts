/** Where nets pass from one side, tier or die to the other, and which of the two a picture shows. */

import { findNet } from "../../server/design/lookup";
import { nameOf } from "../../server/design/names";
import { NONE } from "../../server/design/table";
import { picturedTiers, shownStack } from "../model/tiers";
import type { Scene } from "../scene/scene";
import { SheetBuilder } from "../scene/sheet-builder";
import { derived } from "../store";
import type { Overlay } from "./overlay";

const [MARGIN, PADDING, CAPTION_HEIGHT] = [8, 8, 22];

const crossingSheets = derived(
  (scene: Scene) => [shownStack(scene), scene.design],
  (scene) => {
    const stack = shownStack(scene);
    const first = stack?.designs[stack.tiers[0].design ?? NONE] ?? scene.design;
    const builder = new SheetBuilder("net");
    for (const { net, ...box } of stack?.crossings.boxes ?? []) {
      if (net === NONE) continue;
      builder.owner = first === scene.design ? net : findNet(scene.design, nameOf(first.names, first.nets.name[net]));
      builder.box(NONE, box);
    }
    return builder.finish();
  },
);

export const crossings: Overlay = {
  id: "crossings",
  title: "Bridges and terminals",
  branch: "Results",
  present: (scene) => crossingSheets(scene).length > 0,
  shapes: {
    depth: "top",
    sheets: crossingSheets,
    ink: ({ theme }) => ({ colour: theme.added, fill: 0.35, edge: 1, far: 0.9, leastPixels: 2 }),
  },
};

export const tierCaption: Overlay = {
  id: "tier",
  annotate(pen, scene) {
    const stack = shownStack(scene);
    const isOverlaid = scene.stackView === "overlaid";
    if (!stack || (isOverlaid && scene.tier !== scene.activeTier)) return;
    const [own, other] = [scene.tier, 1 - scene.tier].map((tier) => stack.tiers[tier].title);
    const title = isOverlaid
      ? `${own} ${picturedTiers(scene).length > 1 ? "over" : "with"} ${other.toLowerCase()}`
      : own;
    const text = scene.result?.report.standIn ? `${title} (stand-in)` : title;
    const width = pen.context.measureText(text).width + 2 * PADDING;
    pen.card(MARGIN, MARGIN, width, CAPTION_HEIGHT);
    pen.text(text, MARGIN + PADDING, MARGIN + CAPTION_HEIGHT / 2, "left");
    pen.context.fillStyle = scene.theme.information;
    if (!isOverlaid && scene.tier === scene.activeTier)
      pen.context.fillRect(MARGIN, MARGIN + CAPTION_HEIGHT - 2, width, 2);
  },
};
