/** `two-die` on a case of the ICCAD 2022 contest. Each die becomes a LEF and a DEF, with a unit for a nanometre. */

import type { ContestDie, TwoDieCase } from "../../design/contest/read-two-die";
import { freshNames } from "../../design/fresh-names";
import { sourceOfText } from "../../design/from-texts";
import { areaOf, Orientation } from "../../design/geometry";
import { Use } from "../../design/library";
import { formatNumber } from "../../design/wording";
import type { EngineContext } from "../../engine/context";
import type { StackPlan } from "../plan";
import type { Floor } from "./die-def";
import type { TwoDieOptions } from "./options";
import { BOTTOM, DIE_NAMES, TOP } from "./problem";
import { type StackedDies, stackDies } from "./stack-dies";

const UNITS_PER_MICRON = 1000;
const [PIN_LAYER, TERMINAL_LAYER] = ["pins", "bond"];

export async function stackContestCase(
  name: string,
  given: TwoDieCase,
  options: TwoDieOptions,
  context: EngineContext,
): Promise<StackPlan> {
  const dies = [given.bottom, given.top];
  const lefName = memoized(freshNames());
  const [cellName, netName] = [freshNames(), freshNames()];
  const netlist = {
    name: freshNames()(name),
    cells: given.instances.map(({ name, master }) => ({ name: cellName(name), master: lefName(master) })),
    nets: given.nets.map(({ name, pins }) => ({
      name: netName(name),
      use: Use.Signal,
      pins: pins.map(({ instance, pin }) => ({ cell: instance, pin: lefName(pin) })),
      ioPins: [],
    })),
  };
  const floors = dies.map((die, at) => floorOf(given, die, DIE_NAMES[at], lefName));
  const pair = {
    netlist,
    floors,
    mostAreas: dies.map(({ mostUtilization, rows }) =>
      Math.min(Math.floor((areaOf(given.outline) * mostUtilization) / 100), rows.length * rows.height * rows.count),
    ),
    terminal: { ...given.terminal, step: 1 },
    terminalLayers: [TERMINAL_LAYER, TERMINAL_LAYER],
    units: { length: formatNumber, area: formatNumber },
  };
  const stacked = await stackDies(pair, options, context, 1);
  const { stack, statistics, lengthsDbu, placement } = stacked;
  stack.files.unshift({ name: "placement.txt", bytes: new TextEncoder().encode(answerText(given, stacked)) });
  stack.files.push(...floors.map(({ lefs: [{ path, bytes }] }) => ({ name: path, bytes })));
  context.note("The DEFs, the LEFs and the viewer show one of the contest's units as a nanometre.");
  const [wirelength, terminals] = [lengthsDbu[BOTTOM] + lengthsDbu[TOP], placement.terminals.length];
  const table = [
    { name: "HPWL (units)", stacked: wirelength },
    { name: "Bonding terminals", stacked: terminals },
  ];
  const columns = { single: "One die", stacked: "Two dies" };
  return { stack, statistics, figures: { wirelength, unit: "units", terminals, columns, table } };
}

function memoized(nameOf: (wish: string) => string): (wish: string) => string {
  const names = new Map<string, string>();
  return (wish) => names.get(wish) ?? (names.set(wish, nameOf(wish)).get(wish) as string);
}

function floorOf(
  { outline }: TwoDieCase,
  { cells, rows }: ContestDie,
  side: string,
  lefName: (name: string) => string,
): Floor {
  const um = (...lengths: number[]): string => lengths.map((length) => length / UNITS_PER_MICRON).join(" ");
  const layer = (name: string, direction: string): string =>
    `LAYER ${name}\n  TYPE ROUTING ;\n  DIRECTION ${direction} ;\n  PITCH ${um(rows.height)} ;\n  WIDTH ${um(2)} ;\nEND ${name}`;
  const macros = [...cells.values()].flatMap(({ name, width, height, pins }) => [
    `MACRO ${lefName(name)}\n  CLASS CORE ;\n  SIZE ${um(width)} BY ${um(height)} ;\n  SITE unit ;`,
    ...Array.from(pins, ([pin, { x, y }]) => {
      const port = `PORT LAYER ${PIN_LAYER} ; RECT ${um(x - 1, y - 1, x + 1, y + 1)} ; END`;
      return `  PIN ${lefName(pin)}\n    ${port}\n  END ${lefName(pin)}`;
    }),
    `END ${lefName(name)}`,
  ]);
  const lef = [
    `VERSION 5.8 ;\nUNITS\n  DATABASE MICRONS ${UNITS_PER_MICRON} ;\nEND UNITS`,
    layer(PIN_LAYER, "HORIZONTAL"),
    layer(TERMINAL_LAYER, "VERTICAL"),
    `SITE unit\n  CLASS CORE ;\n  SIZE ${um(1)} BY ${um(rows.height)} ;\nEND unit`,
    ...macros,
    "END LIBRARY\n",
  ];
  return {
    lefs: [sourceOfText(`${side}.lef`, "lef", lef.join("\n"))],
    header: [`UNITS DISTANCE MICRONS ${UNITS_PER_MICRON} ;`],
    outline,
    rows: Array.from({ length: rows.count }, (_, row) => ({
      ...{ site: "unit", x: rows.x, y: rows.y + row * rows.height },
      ...{ orientation: Orientation.N, count: rows.length, step: 1 },
    })),
    tracks: [],
  };
}

function answerText({ instances, nets }: TwoDieCase, { placement, terminalNets }: StackedDies): string {
  const { dieOfCell, x, y, terminals } = placement;
  const cellsOn = (keyword: string, die: number): string[] => {
    const lines = instances.flatMap(({ name }, cell) =>
      dieOfCell[cell] === die ? `Inst ${name} ${x[cell]} ${y[cell]}` : [],
    );
    return [`${keyword} ${lines.length}`, ...lines];
  };
  return [
    ...cellsOn("TopDiePlacement", TOP),
    ...cellsOn("BottomDiePlacement", BOTTOM),
    `NumTerminals ${terminals.length}`,
    ...terminals.map(({ x, y }, at) => `Terminal ${nets[terminalNets[at]].name} ${x} ${y}`),
    "",
  ].join("\n");
}
