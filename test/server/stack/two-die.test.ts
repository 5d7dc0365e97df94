import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readTwoDieCase } from "../../../server/design/contest/read-two-die";
import { boxContains, boxesOverlap } from "../../../server/design/geometry";
import { halfPerimeterWirelengthUm } from "../../../server/design/half-perimeter";
import { componentBox } from "../../../server/design/placed-shapes";
import { seededRandom } from "../../../server/engine/random";
import { hullOfPoints } from "../../../server/stack/side-loads";
import { stackContestCase } from "../../../server/stack/two-die/from-contest";
import { twoDieOptions } from "../../../server/stack/two-die/options";
import { bestTerminal, bistratalLength } from "../../../server/stack/two-die/problem";
import { reportIn, routelens, scratchFolder } from "../../support/command-line";
import { describeOnBackends, testContext } from "../../support/compute";
import { range, sum } from "../../support/device";
import { designOf } from "../../support/load";
import { evaluateTwoDies } from "../../support/two-die-evaluator";
import { contractedNets, gates, gatesDef, GATES_LEF, run } from "./blocks";

/** A ring of cells with chords, in two technologies. */
function caseText({ count = 40, limits = [70, 80], terminal = 5 } = {}) {
  const cells = (height: number, widths: number[]) =>
    widths.flatMap((width, at) => [
      `LibCell M${at} ${width} ${height} 3`,
      `Pin a 1 2`,
      `Pin b 3 ${height - 1}`,
      `Pin y ${width - 1} 4`,
    ]);
  return [
    ...["NumTechnologies 2", "Tech TA 2", ...cells(10, [13, 22]), "Tech TB 2", ...cells(15, [12, 13])],
    ...[
      "DieSize 0 0 80 60",
      `TopDieMaxUtil ${limits[0]}`,
      `BottomDieMaxUtil ${limits[1]}`,
      "TopDieRows 0 0 80 10 6",
      "BottomDieRows 0 0 80 15 4",
    ],
    ...[
      "TopDieTech TA",
      "BottomDieTech TB",
      `TerminalSize ${terminal} ${terminal}`,
      "TerminalSpacing 3",
      `NumInstances ${count - 4}`,
    ],
    ...range(count - 4).map((cell) => `Inst c;${cell} M${cell % 2}`),
    `NumNets ${count - 4}`,
    ...range(count - 4).flatMap((net) => [
      `Net n${net} 3`,
      `Pin c;${net}/y`,
      `Pin c;${(net + 1) % (count - 4)}/a`,
      `Pin c;${(net + 3) % (count - 4)}/b`,
    ]),
    "",
  ].join("\n");
}

const read = (text: string) => readTwoDieCase({ path: "case.txt", bytes: new TextEncoder().encode(text) });

function judged(text: string, answer: string | Uint8Array) {
  const [casePath, answerPath] = ["case.txt", "answer.txt"].map((name) => join(scratchFolder(), name));
  writeFileSync(casePath, text);
  writeFileSync(answerPath, answer);
  return evaluateTwoDies(casePath, answerPath);
}

test("no place of a terminal is better than the best, and that gives the bistratal length", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 50; trial++) {
    const parts = range(2).map(() =>
      range(1 + Math.floor(3 * random())).map(() => ({ x: Math.floor(10 * random()), y: Math.floor(10 * random()) })),
    );
    const lengthWith = (point: { x: number; y: number }) =>
      sum(parts.map((own) => hullOfPoints([...own, point])).map(({ x0, y0, x1, y1 }) => x1 - x0 + y1 - y0));
    const least = Math.min(...range(100).map((at) => lengthWith({ x: at % 10, y: Math.floor(at / 10) })));
    expect([lengthWith(bestTerminal(parts.map(hullOfPoints))), bistratalLength(parts.map(hullOfPoints))]).toEqual([
      least,
      least,
    ]);
  }
});

describeOnBackends("a contest's case", (compute, kind) => {
  const place = (text: string) =>
    stackContestCase("case", read(text), twoDieOptions.parse({ spreadRate: 1.3 }), testContext(compute()));

  test.each(kind === "gpu" ? [{}] : [{}, { limits: [62, 68] }, { terminal: 11 }])(
    "is legal by the independent evaluator: %j",
    async (settings) => {
      const text = caseText(settings);
      const { stack, figures } = await place(text);
      expect(judged(text, stack.files[0].bytes)).toEqual({
        wirelength: figures.wirelength,
        terminals: figures.terminals,
        faults: [],
      });
    },
  );

  test("dies over their limits are told", async () => {
    await expect(place(caseText({ limits: [50, 50] }))).rejects.toThrow(
      /over the dies' limits of utilization.*bottom die needs [\d,]+, and its limit is 2,400/,
    );
  });
});

describe("the contest's format", () => {
  test.each([
    ["Inst c;3 M1", "Inst c;3 M7", /^case.txt:33:10: There is no library cell named "M7"/],
    ["Pin c;1/a", "Pin c;1/q", /There is no pin of M1 named "q"/],
    ["Inst c;3 ", "Inst c;2 ", /cell instance named "c;2" already/],
    ["TopDieRows 0 0 80 10 6", "TopDieRows 0 0 80 10 7", /number of rows from 1 to 6/],
    ["DieSize 0 0 80 60", "DieSize 0 0 1000000000 1000000000", /too large for terminals/],
    ["NumNets 36", "NumNets 37", /Expected Net, but the file ends/],
  ])("%s as %s is told with its line", (good, bad, message) => {
    expect(() => read(caseText().replace(good, bad))).toThrow(message);
  });

  test("the command line writes an answer, whose damage the evaluator would see", () => {
    const [folder, text] = [scratchFolder(), caseText()];
    writeFileSync(join(folder, "case.txt"), `\uFEFF${text.replaceAll("\n", "\r\n")}`);
    expect(routelens(["stack", "case.txt", "--out", "."], { cwd: folder }).status).toBe(0);
    const answer = readFileSync(join(folder, "placement.txt"), "utf8");
    expect(judged(text, answer)).toMatchObject({ wirelength: reportIn(folder).stack!.wirelength, faults: [] });
    const piled = answer.replace(/^(Inst|Terminal) (\S+) .*/gm, "$1 $2 0 0");
    expect(judged(text.replace("TopDieMaxUtil 70", "TopDieMaxUtil 5"), piled).faults.join()).toMatch(
      /overlaps.*over its utilization.*near the edge.*near another/,
    );
    expect(routelens(["route", "case.txt"], { cwd: folder }).stderr).toContain("two-die placement case");
  });
});

describe("a DEF on two dies", () => {
  test.each([1, 0.8])(
    "with a top die at scale %f, keeps its netlist, is legal, and measures as it says",
    async (topScale) => {
      const given = gates({ reach: 10, sites: 8 });
      const { stack, report } = await run(given, "stack", "two-die", { topScale, spreadRate: 1.1 });
      expect(contractedNets(stack!.designs)).toEqual(contractedNets([given]));
      expect(sum(stack!.designs.map((design) => halfPerimeterWirelengthUm(design)))).toBeCloseTo(
        report.stack!.wirelength,
        3,
      );
      expect(report.standIn).toEqual(topScale === 1 ? undefined : ["scaled"]);
      for (const design of stack!.designs) {
        const boxes = range(design.components.count).map((cell) => componentBox(design, cell));
        expect(boxes.length).toBeGreaterThan(15);
        expect(
          boxes.filter(
            (box, at) => !boxContains(design.die, box) || boxes.slice(0, at).some((other) => boxesOverlap(box, other)),
          ),
        ).toEqual([]);
      }
    },
  );

  test("a net of all cells' pins is refused, and not dropped", async () => {
    const design = designOf({ "top.def": gatesDef().replace("( u1 Y )", "( * Y )"), "top.lef": GATES_LEF });
    await expect(run(design, "stack", "two-die")).rejects.toThrow("needs the pins of the net n1 by name");
  });

  test("the top die may have its own LEF, which must have every master", async () => {
    const topLefs = join(scratchFolder(), "other.lef");
    writeFileSync(topLefs, GATES_LEF.replace("SIZE 1 BY 1", "SIZE 1.2 BY 1"));
    const [top] = (await run(gates(), "stack", "two-die", { topLefs, spreadRate: 1.2 })).stack!.designs;
    expect(top.library.macros[top.components.master[0]].widthDbu).toBe(1200);
    writeFileSync(topLefs, GATES_LEF.replaceAll("NAND", "NOR"));
    await expect(run(gates(), "stack", "two-die", { topLefs })).rejects.toThrow(
      "The top die's LEFs do not define NAND",
    );
  });
});
