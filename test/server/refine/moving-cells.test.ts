import { describe, expect, test } from "vitest";
import { asPlaced } from "../../../server/design/as-placed";
import { currentPlacement } from "../../../server/design/def/placement-edits";
import { applyEdits } from "../../../server/design/text-edits";
import { seededRandom } from "../../../server/engine/random";
import { RowCosts } from "../../../server/refine/methods/in-route/row-costs";
import { searchRow } from "../../../server/refine/methods/in-route/row-search";
import { Stances } from "../../../server/refine/methods/in-route/stances";
import { Aligner } from "../../../server/refine/methods/vertical-m1/align-pins";
import { PinModel } from "../../../server/refine/methods/vertical-m1/pin-model";
import { readSettings, seatsByMoving, windowBatches } from "../../../server/refine/methods/vertical-m1/windows";
import { refineOptions, type RefineOptions } from "../../../server/refine/options";
import { refine } from "../../../server/refine/refine";
import { Seating } from "../../../server/refine/seating";
import { loadSolver } from "../../../server/solver/highs";
import { DERIVATIONS } from "../../../server/stand-in";
import { testContext, useCompute } from "../../support/compute";
import { designOf } from "../../support/load";
import { defWith, TINY_LEF } from "../../support/tiny-library";
import { BLOCK_LEF, blockDef } from "../detail/block";

const compute = useCompute("cpu", 1);
const block = (rows: number, columns: number, seed = 1) =>
  designOf({ "top.def": blockDef("", rows, columns, seed), "top.lef": BLOCK_LEF });
const run = (design: ReturnType<typeof block>, options: Partial<RefineOptions>) =>
  refine(design, refineOptions.parse(options), testContext(compute()));
const everyChoice = <Item>(lists: Item[][]) =>
  lists.reduce<Item[][]>((sofar, list) => sofar.flatMap((start) => list.map((item) => [...start, item])), [[]]);

describe("in-route", () => {
  test.each([1, 2, 3])("a row's search equals the best of all shifts (seed %i)", (seed) => {
    const [design, options] = [block(1, 7, seed), refineOptions.parse({ boundarySites: 6, wirelengthWeight: 0.5 })];
    const stances = new Stances(design, new Seating(design), options);
    const costs = new RowCosts(design, stances.given.classes.technology, 200, options, seededRandom(1));
    const row = [...design.components.x.keys()].map((cell) => stances.of(cell));
    const totals = everyChoice(row).map((chosen) =>
      chosen.reduce(
        (sum, own, at) => sum + costs.ofStance(own, row[at][0]) + (at ? costs.ofNeighbours(chosen[at - 1], own) : 0),
        0,
      ),
    );
    expect(Math.min(...totals)).toBeLessThan(totals[0]);
    expect(searchRow(row, costs).costChange).toBeCloseTo(Math.min(...totals) - totals[0], 9);
  });

  test("a cell that shifts takes the equivalent master whose pins then lie on tracks", async () => {
    const macro = (
      name: string,
      more: string,
      left: number,
      right: number,
    ) => `MACRO ${name} CLASS CORE ; ${more} SIZE 0.6 BY 1 ; SITE core ;
      PIN L DIRECTION INPUT ; PORT LAYER m1 ; RECT ${left} 0.4 ${left + 0.09} 0.49 ; END END L
      PIN R DIRECTION OUTPUT ; PORT LAYER m1 ; RECT ${right} 0.4 ${right + 0.09} 0.49 ; END END R END ${name}`;
    const lef = TINY_LEF.replace(
      "END LIBRARY",
      `${macro("EDGE", "", 0.005, 0.505)}\n${macro("INSET", "EEQ EDGE ;", 0.405, 0.105)}\nEND LIBRARY`,
    );
    const def = defWith(`DIEAREA ( 0 0 ) ( 1400 1000 ) ; ROW r core 0 0 N DO 7 BY 1 STEP 200 0 ;
      TRACKS X 50 DO 3 STEP 600 LAYER m2 ; TRACKS Y 445 DO 2 STEP 400 LAYER m1 ;
      COMPONENTS 2 ; - a EDGE + PLACED ( 0 0 ) N ; - b EDGE + PLACED ( 600 0 ) N ; END COMPONENTS
      NETS 2 ; - x ( a R ) ( b R ) ; - y ( a L ) ( b L ) ; END NETS`);
    const design = designOf({ "top.def": def, "top.lef": lef });
    const { placement } = await run(design, { pass: "in-route" });
    expect(Array.from(placement!.master!, (master) => design.library.macros[master].name)).toEqual(["EDGE", "INSET"]);
    expect([...placement!.x]).toEqual([0, 800]);
  });

  test.each([0, 1, 2])("no cell shifts by more than %i sites, and all stay legal", async (mostShift) => {
    const design = block(4, 8);
    const placement = (await run(design, { pass: "in-route", mostShift })).placement ?? currentPlacement(design);
    expect(Math.max(...placement.x.map((x, cell) => Math.abs(x - design.components.x[cell])))).toBe(200 * mostShift);
    expect(new Seating(design).illegalCells(placement)).toEqual([]);
  });
});

describe.each(["closed-m1", "open-m1"] as const)("vertical-m1 on %s cells", (kind) => {
  function derived(rows: number, columns: number) {
    const design = block(rows, columns);
    const { edits } = DERIVATIONS[kind](design);
    const texts = design.sources.map(({ path, bytes }, file) => [
      path,
      applyEdits(
        bytes,
        edits.filter(({ span }) => span.file === file),
      ),
    ]);
    return designOf(Object.fromEntries(texts));
  }

  test("a window's program equals the best of all legal seats", async () => {
    const [design, options] = [derived(2, 2), refineOptions.parse({})];
    const [seating, model, placement] = [new Seating(design), new PinModel(design, options), currentPlacement(design)];
    const [setting] = readSettings("64x4:1:1", seating, design.dbuPerMicron);
    const [[window]] = windowBatches(seating, placement, setting, 0);
    const seats = window.cells.map((cell) => seatsByMoving(seating, placement, window, setting, cell));
    const objectives = everyChoice(seats).map((chosen) => {
      const tried = currentPlacement(design);
      window.cells.forEach((cell, at) => {
        [tried.x[cell], tried.y[cell], tried.orientation[cell]] = [chosen[at].x, chosen[at].y, chosen[at].orientation];
      });
      return seating.illegalCells(tried).length > 0 ? Infinity : model.objective(tried);
    });
    const aligner = new Aligner(await loadSolver(), model, seating, placement, { steps: 1e6, gap: 0 });
    const [change] = aligner.solveBatch([window], (_, cell) => seats[window.cells.indexOf(cell)]);
    expect(window.cells).toHaveLength(4);
    expect(model.objective(placement)).toBeCloseTo(Math.min(...objectives), 3);
    expect(change).toBeCloseTo(Math.min(...objectives) - objectives[0], 0);
  });

  test("the changes that a batch's windows expect add up to the change of the whole", async () => {
    const [design, options] = [derived(6, 6), refineOptions.parse({})];
    const [seating, model, placement] = [new Seating(design), new PinModel(design, options), currentPlacement(design)];
    const [setting] = readSettings("12x2:2:0", seating, design.dbuPerMicron);
    const aligner = new Aligner(await loadSolver(), model, seating, placement, { steps: 1e5, nodes: 1 });
    const counts = windowBatches(seating, placement, setting, 0).map((batch) => {
      const before = model.objective(placement);
      const changes = aligner.solveBatch(batch, (window, cell) =>
        seatsByMoving(seating, placement, window, setting, cell),
      );
      expect(model.objective(placement) - before).toBeCloseTo(
        changes.reduce((sum, change) => sum + change, 0),
        0,
      );
      return changes.length;
    });
    expect(Math.max(...counts)).toBeGreaterThan(1);
  });

  test("more pins line up, and the objective is that of the placement", async () => {
    const design = derived(3, 3);
    const { placement, statistics } = await run(design, { pass: "vertical-m1", solverNodes: 1, windows: "12x3:2:0" });
    const after = asPlaced(design, placement!);
    expect(statistics.alignedPairs).toBeGreaterThan(statistics.alignedPairsBefore);
    expect(new PinModel(after, refineOptions.parse({})).objective(after.components) / 1000).toBeCloseTo(
      statistics.objectiveUm,
      6,
    );
    expect(new Seating(design).illegalCells(placement!)).toEqual([]);
  });
});
