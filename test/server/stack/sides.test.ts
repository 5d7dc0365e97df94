import { describe, expect, test } from "vitest";
import { libraryAccess } from "../../../server/access/library-access";
import { wiringEdits } from "../../../server/design/def/wiring-edits";
import { moveEdits } from "../../../server/design/def/placement-edits";
import type { Design } from "../../../server/design/design";
import { editedDesign } from "../../../server/design/from-texts";
import { sideView } from "../../../server/design/side-view";
import { Side } from "../../../server/design/sides";
import { JobMonitor } from "../../../server/jobs/job-monitor";
import { derivedDesign } from "../../../server/stand-in/derived-design";
import { designOf } from "../../support/load";
import { gates, run } from "./blocks";

const textOf = (design: Design, file: number) => new TextDecoder().decode(design.sources[file].bytes);
const planned = async (method: string, options: object) =>
  (await run(gates({ rows: 4, columns: 6, reach: 8 }), "stack", method, options)).stack!.designs[0];
const BRIDGED = { standIn: "thick", criticalShare: 0.1, leastBackGcells: 3 };

/** One net through a bridge to an IO pin on the back. */
function throughBridge(terminals: string) {
  const derived = derivedDesign(gates({ rows: 4, columns: 4 }), "back-bridges", { backStack: "mirrored" });
  const def = textOf(derived, 0)
    .replace("COMPONENTS 16 ;", "COMPONENTS 17 ;\n- x BRIDGE_STAND_IN + PLACED ( 4000 3000 ) N ;")
    .replace("LAYER m3 ( 0 -50", "LAYER BM3 ( 0 -50")
    .replace(/BLOCKAGES[^]*END BLOCKAGES/, "")
    .replace(/NETS 16 ;[^]*END NETS/, `NETS 1 ;\n- n0 ( u0 Y ) ${terminals} ( PIN out ) ;\nEND NETS`);
  return designOf({ "top.def": def, "top.lef": textOf(derived, 1) });
}

async function checkedAfterDetail(design: Design) {
  const { wiring, report } = await run(design, "detail");
  const routed = editedDesign(design, wiringEdits(design, wiring!), "routed.def");
  return { routed, said: report.detail!, checked: (await run(routed, "drc")).report.detail! };
}

describe("sides", () => {
  test("the back's view rises away from the devices, and has no front metal", () => {
    const { library } = sideView(derivedDesign(gates(), "back-bridges", {}), Side.Back).design;
    const names = (type: string) => library.layers.filter((layer) => layer.type === type).map(({ name }) => name);
    expect([names("routing"), names("cut")]).toEqual([
      ["BM1", "BM2", "BM3"],
      ["BV1", "BV2"],
    ]);
    const via = library.vias.find(({ name }) => name === "BV1_STAND_IN")!;
    expect([via.bottomLayer, via.cutLayer, via.topLayer].map((layer) => library.layers[layer].name)).toEqual([
      "BM1",
      "BV1",
      "BM2",
    ]);
  });

  test.each([
    ["back-partition", BRIDGED],
    ["back-pins", { standIn: "mirrored", conflicts: true }],
  ])("the result of %s routes in detail on both sides, and the rule checker agrees", async (method, options) => {
    const { routed, said, checked } = await checkedAfterDetail(await planned(method, options));
    expect(new Set(Array.from(routed.wires.layer, (layer) => routed.library.layers[layer].backside)).size).toBe(2);
    expect([said.violations, checked.violations]).toEqual([0, 0]);
    expect(said.wirelengthUm).toBeCloseTo(checked.wirelengthUm, 3);
  });

  test("a net passes through a bridge of which it has both pins, and is open without one", async () => {
    const joined = await checkedAfterDetail(throughBridge("( x F ) ( x B )"));
    expect([joined.said.unrouted, joined.checked.unrouted]).toEqual([0, 0]);
    const cut = await checkedAfterDetail(throughBridge("( u5 A ) ( x B )"));
    expect([cut.said.unrouted, cut.checked.unrouted, cut.said.failedNets]).toEqual([1, 1, ["n0"]]);
  });

  test("an analysis has a map and guides for each side, and follows an edit", async () => {
    const design = await planned("back-partition", BRIDGED);
    const { stack, guides, job, report } = await run(design, "analyze");
    for (const [at, tier] of stack!.tiers.entries()) {
      expect(new Set(Array.from(tier.guides!.boxes.layer, (layer) => design.library.layers[layer].backside))).toEqual(
        new Set([at === 1]),
      );
      expect(tier.maps[0].grid).toEqual(stack!.tiers[0].maps[0].grid);
    }
    expect(guides!.boxes.count).toBe(stack!.tiers[0].guides!.boxes.count + stack!.tiers[1].guides!.boxes.count);
    const moved = editedDesign(design, moveEdits(design, 0, { x: 12_000, y: 4000 }), "top.def");
    expect((await job.update(moved, new JobMonitor())).isProvisional).toBe(true);
    const completed = await job.update(undefined, new JobMonitor());
    expect(completed.isProvisional).toBeUndefined();
    expect(completed.report.routing!.wirelengthUm).not.toBe(report.routing!.wirelengthUm);
  });

  test("where every net can stay in front, no guide lies on a pin's back", async () => {
    const design = await planned("back-pins", { standIn: "mirrored" });
    const { guides } = await run(design, "route");
    expect(new Set(Array.from(guides!.boxes.layer, (layer) => design.library.layers[layer].backside))).toEqual(
      new Set([false]),
    );
  });

  test("a bridge's back pin is reached from the layer outside it", async () => {
    const design = await planned("back-partition", BRIDGED);
    const [{ pins, macro }] = libraryAccess(design, [
      design.library.macros.find(({ name }) => name.startsWith("BRIDGE"))!,
    ]);
    const { points } = pins[macro.pins.findIndex(({ name }) => name === "B")];
    expect(design.library.vias[points[0].via].name).toBe("BV1_STAND_IN");
    await expect(run(design, "stack", "back-partition")).rejects.toThrow("has bridges already");
  });

  test("stack keeps the setting backside in the designs that it makes", async () => {
    const design = derivedDesign(gates(), "back-bridges", {});
    const unmarked = designOf({
      "top.def": textOf(design, 0),
      "top.lef": textOf(design, 1).replace(/PROPERTY LEF58_BACKSIDE.*/g, ""),
    });
    const options = { ...BRIDGED, standIn: undefined };
    const withSetting = await run(unmarked, "stack", "back-partition", options, { backside: ["BM1", "BM2", "BM3"] });
    expect(withSetting.report.stack!.table).toEqual(
      (await run(design, "stack", "back-partition", options)).report.stack!.table,
    );
  });

  test("the setting backside stands for the LEF's property", async () => {
    const design = await planned("back-partition", BRIDGED);
    const unmarked = designOf({
      "top.def": textOf(design, 0),
      "top.lef": textOf(design, 1).replace(/PROPERTY LEF58_BACKSIDE.*/g, ""),
    });
    const withSetting = await run(unmarked, "route", "auto", {}, { backside: ["BM1", "BM2", "BM3"] });
    expect(withSetting.guides).toEqual((await run(design, "route")).guides);
    await expect(run(unmarked, "route", "auto", {}, { backside: ["BM9"] })).rejects.toThrow('"backside" names BM9');
  });
});
