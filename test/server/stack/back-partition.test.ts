import { describe, expect, test } from "vitest";
import { boxesOverlap } from "../../../server/design/geometry";
import { editedDesign } from "../../../server/design/from-texts";
import { nameOf } from "../../../server/design/names";
import { componentBox, shapeBox } from "../../../server/design/placed-shapes";
import { bridgesOf, terminalSides } from "../../../server/design/sides";
import { seededRandom } from "../../../server/engine/random";
import { piecesOutside, rowPieces } from "../../../server/place/from-design/free-space";
import { BACK, Board, FRONT, type NetPin } from "../../../server/stack/back-partition/board";
import { boxPairs } from "../../../server/stack/back-partition/box-pairs";
import { Partitioner } from "../../../server/stack/back-partition/partition";
import { BridgeRoom } from "../../../server/stack/back-partition/room";
import { stackOptions } from "../../../server/stack/options";
import { viewsOfSides } from "../../../server/stack/route-sides";
import { SideLoads } from "../../../server/stack/side-loads";
import { derivedDesign } from "../../../server/stand-in/derived-design";
import { tileAt } from "../../../server/design/tile-painter";
import { range, sum } from "../../support/device";
import { contractedNets, gates, run } from "./blocks";

const EAGER = { standIn: "thick", criticalShare: 0.2, leastBackGcells: 4, gcellDbu: 2000 };

function boardWith(pinCount: number, seed: number) {
  const options = stackOptions.parse(EAGER);
  const [front, back] = viewsOfSides(derivedDesign(gates(), "back-bridges", {})).map(({ design }) => design);
  const loads = new SideLoads(front, back, options);
  const random = seededRandom(seed);
  const room = new BridgeRoom(loads.grid, [], 1, 0);
  room.left.forEach((_, tile) => (room.left[tile] = random() < 0.6 ? 5 : 0));
  const pins = range(pinCount).map((terminal): NetPin => {
    const [x, y] = [18_000 * random(), 10_000 * random()];
    return { terminal, x, y, tile: tileAt(loads.grid, x, y), home: FRONT };
  });
  const net = { net: 0, pins, isCritical: true };
  const board = new Board(loads, room, [net]);
  return { net, board, partitioner: new Partitioner(board, options, true) };
}

describe("the choice of sides", () => {
  test.each([2, 5, 10])("the box pairs of %i pins are those of an enumeration of all subsets", (count) => {
    const { pins } = boardWith(count, count).net;
    const key = (set: NetPin[]) =>
      [Math.min, Math.max].flatMap((end) => [end(...set.map(({ x }) => x)), end(...set.map(({ y }) => y))]).join();
    const subsets = range(2 ** count - 1)
      .slice(1)
      .map((mask) => pins.filter((_, at) => (mask >> at) & 1));
    const expected = [(pin: NetPin) => pin.x, (pin: NetPin) => -pin.y].flatMap((along) => {
      const leading = (sign: number) =>
        subsets.filter((set) =>
          pins.every((pin) => set.includes(pin) || set.every((own) => sign * along(own) < sign * along(pin))),
        );
      return leading(1).flatMap((first) =>
        leading(-1)
          .filter((last) => first.length + last.length >= count)
          .map((last) => `${key(first)} ${key(last)}`),
      );
    });
    const found = boxPairs(pins).map(({ boxes }) =>
      boxes.map(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1].join()).join(" "),
    );
    expect(found.sort()).toEqual([key(pins), ...expected].sort());
    for (const { sets, free } of boxPairs(pins)) expect([...sets.flat(), ...free].length).toBe(count);
  });

  test("the best box pair costs on average within 10% of the best of all assignments", () => {
    const gaps = range(20).map((seed) => {
      const { net, partitioner } = boardWith(4 + (seed % 7), seed);
      const partsOf = (mask: number) =>
        [FRONT, BACK].map((side) => net.pins.filter((_, at) => ((mask >> at) & 1) === side));
      const best = Math.min(...range(2 ** net.pins.length).map((mask) => partitioner.costOf(net, partsOf(mask))));
      return partitioner.costOf(net, partitioner.bestParts(net)) / best;
    });
    expect(Math.min(...gaps)).toBeGreaterThan(1 - 1e-9);
    expect(sum(gaps) / gaps.length).toBeLessThan(1.1);
  });

  test("undoing a net gives back its room and its load", () => {
    const { net, board } = boardWith(6, 1);
    const before = structuredClone([board.room.left, board.loads.demand[BACK]]);
    board.commit(net, [net.pins.slice(0, 2), net.pins.slice(2)]);
    expect(board.room.left).not.toEqual(before[0]);
    board.undo(net);
    expect(board.room.left).toEqual(before[0]);
    expect(Math.max(...board.loads.demand[BACK].map(Math.abs))).toBeLessThan(1e-5);
  });

  test("room is the area under neither cells nor power, as a raster has it", () => {
    const design = gates();
    const covers = [
      ...range(64).map((cell) => componentBox(design, cell)),
      { x0: 0, y0: 2000, x1: 9000, y1: 4000 },
      { x0: 5400, y0: 0, x1: 7000, y1: 9000 },
    ];
    const { grid } = boardWith(2, 1).board.loads;
    const room = new BridgeRoom(grid, piecesOutside(rowPieces(design), covers), 800_000, 0);
    const raster = new Float32Array(room.left.length);
    for (let x = 1000; x < 17_000; x += 200) {
      for (let y = 1000; y < 9000; y += 200) {
        if (!covers.some((box) => boxesOverlap(box, { x0: x, y0: y, x1: x + 200, y1: y + 200 })))
          raster[tileAt(grid, x, y)] += 0.05;
      }
    }
    room.left.forEach((own, tile) => expect(own).toBeCloseTo(raster[tile], 3));
  });
});

describe("back-partition", () => {
  test.each(["boxes", "per-pin"])(
    "by %s: the netlist holds, each net has one side, and bridges are legal and clear of power",
    async (partitioner) => {
      const given = gates({ sites: 8 });
      const { stack, report } = await run(given, "stack", "back-partition", { ...EAGER, partitioner });
      const [design] = stack!.designs;
      expect(report.standIn).toEqual(["back-bridges"]);
      expect(bridgesOf(design).length).toBe(report.stack!.terminals);
      expect(report.statistics!.backWirelengthUm).toBeGreaterThan(0);
      expect(contractedNets([design])).toEqual(contractedNets([given]));
      const sides = terminalSides(design);
      design.nets.firstTerminal.forEach((first, net) =>
        expect(new Set(sides.subarray(first, first + design.nets.terminalCount[net])).size).toBe(1),
      );
      const boxes = range(design.components.count).map((cell) => componentBox(design, cell));
      expect(boxes.filter((box, at) => boxes.slice(0, at).some((other) => boxesOverlap(box, other)))).toEqual([]);
      const { blockageShapes, library } = design;
      const power = range(blockageShapes.count).filter(
        (row) => library.layers[blockageShapes.layer[row]].name === "BM2",
      );
      expect(power.length).toBeGreaterThan(0);
      expect(
        bridgesOf(design).filter((bridge) =>
          power.some((row) => boxesOverlap(boxes[bridge], shapeBox(blockageShapes, row))),
        ),
      ).toEqual([]);
    },
  );

  test("an IO pin on the back gets a bridge even where the net stays in front", async () => {
    const derived = derivedDesign(gates(), "back-bridges", {});
    const start = Buffer.from(derived.sources[0].bytes).indexOf("LAYER m3 ( 0 -50");
    const given = editedDesign(derived, [{ span: { file: 0, start, end: start + 8 }, text: "LAYER BM3" }], "top.def");
    const [design] = (await run(given, "stack", "back-partition", { partitioner: "front-only" })).stack!.designs;
    expect(bridgesOf(design)).toHaveLength(1);
    expect(nameOf(design.names, design.ioPins.netName[0])).toBe("n0");
    expect(contractedNets([design])).toEqual(contractedNets([given]));
  });

  test.each([
    ["no back layers", () => gates(), {}, /no layers on the back of the wafer.*--stand-in thick/],
    ["no bridge", () => derivedDesign(gates(), "back-pins", {}), {}, /No LEF has a bridge/],
    ["full rows", () => gates({ sites: 5 }), EAGER, /no room for bridges: cells take 100% of the rows/],
    [
      "an unknown critical net",
      () => gates(),
      { ...EAGER, criticalNets: "n1,m*" },
      /names m\*, which is no placed signal net/,
    ],
  ])("%s is told", async (_, design, options, message) => {
    await expect(run(design(), "stack", "back-partition", options)).rejects.toThrow(message);
  });
});
