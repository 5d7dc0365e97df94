import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { stackForViewer } from "../../../protocol/stack";
import { findNet } from "../../../server/design/lookup";
import type { Viewer } from "../../support/viewer";
import { hueOf } from "../colours";
import { fixtureDesign, fixtureResult, GRID, HOSTILE_NET } from "../fixture";
import type { Session } from "../viewer.test";
import { labelsOf } from "./drawing";

/** Two dies of one layout. The top one is hot throughout, and a terminal lies at (10, 2.5) µm. */
function twoDies() {
  const design = fixtureDesign();
  const tier = (name: string, at: number, heat: number) => ({
    ...{ name, title: `${name} die`, design: at },
    maps: [
      {
        name: "heat",
        title: "Heat",
        unit: "",
        grid: GRID,
        fullScale: 1,
        values: new Float32Array(GRID.columns * GRID.rows).fill(heat),
      },
    ],
  });
  const boxes = [{ net: findNet(design, HOSTILE_NET), x0: 9500, y0: 2000, x1: 10_500, y1: 3000 }];
  const stack = stackForViewer({
    designs: [design, fixtureDesign()],
    tiers: [tier("Top", 0, 1), tier("Bottom", 1, 0)],
    crossings: { title: "Terminals", boxes },
    files: [],
  });
  const figures = {
    wirelength: 75,
    unit: "µm",
    terminals: 1,
    columns: { single: "One die", stacked: "Two dies" },
    table: [{ name: "HPWL (µm)", single: 100, stacked: 75 }],
  };
  return {
    maps: [],
    findings: [],
    stack,
    report: { ...fixtureResult().report, hotspots: undefined, standIn: ["scaled"], stack: figures },
  };
}

async function inPane(viewer: Viewer, pane: number, [xUm, yUm]: number[]) {
  await viewer.drawn();
  const canvas = viewer.picture.locator("[data-view-um]").nth(pane);
  const view = (await canvas.getAttribute("data-view-um"))!;
  const [[x0, y0, scale], frame] = [view.split(" ").map(Number), (await canvas.boundingBox())!];
  const [x, y] = [frame.x + frame.width / 2 + (xUm - x0) * scale, frame.y + frame.height / 2 - (yUm - y0) * scale];
  const { data } = decode(await viewer.picture.page().screenshot({ clip: { x, y, width: 1, height: 1 } }));
  return { view, x, y, colour: [data[0], data[1], data[2]] as [number, number, number] };
}

export function stack({ open }: Session) {
  describe("two dies", () => {
    test("lie beside each other with one camera, each with its own map, and can be overlaid", async () => {
      const viewer = await open({ type: "result", result: twoDies() });
      expect(await labelsOf(viewer)).toEqual(expect.arrayContaining(["Top die (stand-in)", "Bottom die (stand-in)"]));
      expect(await viewer.root.getByRole("row", { name: "HPWL" }).textContent()).toBe("HPWL (µm)10075−25%");
      const [top, bottom] = [await inPane(viewer, 0, [10, 6]), await inPane(viewer, 1, [10, 6])];
      expect(top.colour[0]).toBeGreaterThan(bottom.colour[0] + 50);
      await viewer.press("z");
      const zoomed = await inPane(viewer, 1, [8, 6]);
      expect([zoomed.view === bottom.view, zoomed.view === (await inPane(viewer, 0, [8, 6])).view]).toEqual([
        false,
        true,
      ]);
      await viewer.root.getByLabel("Arrangement").selectOption("overlaid");
      await viewer.press("f");
      const both = await inPane(viewer, 0, [10, 6]);
      expect((await inPane(viewer, 1, [10, 6])).x).toBe(both.x);
      expect(await labelsOf(viewer)).toContain("Top die over bottom die (stand-in)");
    });

    test("a click on the other die's terminal makes that die the active one, and selects the net", async () => {
      const viewer = await open({ type: "result", result: twoDies() });
      const { x, y, colour } = await inPane(viewer, 1, [10, 2.5]);
      expect(hueOf(colour)).toBe("green");
      await viewer.picture.page().mouse.click(x, y);
      expect(await viewer.root.getByLabel("Active side").inputValue()).toBe("1");
      expect(await viewer.status.textContent()).toContain(`Net ${HOSTILE_NET}`);
    });
  });
}
