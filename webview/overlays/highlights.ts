/** New wiring, reserved intervals, aligned pins, direct M1 routes and added loops. */

import { directM1Routes } from "../../server/design/direct-m1";
import { createBox } from "../../server/design/geometry";
import type { HighlightKind, Highlights } from "../../server/design/highlights";
import { shapeBox } from "../../server/design/placed-shapes";
import type { Scene } from "../scene/scene";
import type { Sheet } from "../scene/sheet";
import { SheetBuilder } from "../scene/sheet-builder";
import { derived } from "../store";
import { sheetsOf } from "./floorplan";
import { layerInk, type Ink, type Overlay } from "./overlay";

function highlight(kind: HighlightKind, title: string, ink: (scene: Scene, sheet: Sheet) => Ink): Overlay {
  const boxesOf = ({ result }: Scene): Highlights[HighlightKind] => result?.highlights?.[kind];
  const sheets = derived(
    (scene: Scene) => [boxesOf(scene)],
    (scene) => {
      const boxes = boxesOf(scene);
      const builder = new SheetBuilder("net");
      const box = createBox();
      for (let row = 0; boxes && row < boxes.count; row++) {
        builder.owner = boxes.net[row];
        builder.box(boxes.layer[row], shapeBox(boxes, row, box));
      }
      return builder.finish();
    },
  );
  const present = (scene: Scene): boolean => boxesOf(scene) !== undefined;
  return { id: kind, title, branch: "Results", present, shapes: { depth: "top", sheets, ink } };
}

function strongInk({ theme }: Scene): Ink {
  return { colour: theme.warning, fill: 0.6, edge: 1, far: 0.9, hairlines: true };
}

const directRoutes = sheetsOf(
  (design) => design.wires,
  "net",
  (builder, design) => {
    for (const route of directM1Routes(design)) {
      builder.owner = route.net;
      builder.box(route.layer, route);
    }
  },
);

/** They are read from the wiring itself, so those of another router show too. */
const directM1: Overlay = {
  id: "direct-m1",
  title: "Direct M1 routes",
  branch: "Routing",
  present: (scene) => directRoutes(scene).length > 0,
  shapes: { depth: "top", sheets: directRoutes, ink: strongInk },
};

export const highlightOverlays = [
  highlight("new-wiring", "New wiring", layerInk({ fill: 0.4, edge: 0.95, far: 0.85, hairlines: true })),
  directM1,
  highlight("reserved-intervals", "Reserved intervals", ({ theme }) => ({
    colour: theme.text,
    fill: 0.15,
    edge: 0.8,
    far: 0.4,
    hatch: 1,
  })),
  highlight("aligned-pins", "Aligned pins", strongInk),
  highlight("loops", "Added loops", (scene) => ({ ...strongInk(scene), colour: scene.theme.moved })),
];
