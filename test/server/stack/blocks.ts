/** Small designs for the methods of `stack`, and the job that runs on them. */

import { onTestFinished } from "vitest";
import type { Design } from "../../../server/design/design";
import { nameOf } from "../../../server/design/names";
import { seededRandom } from "../../../server/engine/random";
import { JobMonitor } from "../../../server/jobs/job-monitor";
import { runJob } from "../../../server/jobs/run-job";
import { range } from "../../support/device";
import { designOf } from "../../support/load";
import { defWith } from "../../support/tiny-library";
import { BLOCK_LEF } from "../detail/block";

const pin = (name: string, x: number) =>
  `PIN ${name} DIRECTION ${name === "Y" ? "OUTPUT" : "INPUT"} ; PORT LAYER m1 ; RECT ${x / 1000} 0.25 ${(x + 100) / 1000} 0.75 ; END END ${name}`;

export const GATES_LEF = BLOCK_LEF.replace(
  "END LIBRARY",
  `MACRO NAND CLASS CORE ; SIZE 1 BY 1 ; SYMMETRY X Y ; SITE core ;\n${pin("A", 50)}\n${pin("B", 450)}\n${pin("Y", 850)}\nEND NAND\nEND LIBRARY`,
);

/** Gates whose inputs come from others at most `reach` places away. `sites` is each gate's share of its row. */
export function gatesDef({ rows = 8, columns = 8, reach = 64, sites = 10, seed = 1, more = "" } = {}) {
  const random = seededRandom(seed);
  const count = rows * columns;
  const loads = range(count).map((): string[] => []);
  for (const cell of range(count)) {
    for (const input of ["A", "B"]) {
      const others = range(count).filter((other) => other !== cell && Math.abs(other - cell) <= reach);
      loads[others[Math.floor(random() * others.length)]].push(`( u${cell} ${input} )`);
    }
  }
  const [width, height] = [2000 + 200 * sites * columns, 2000 + 1000 * rows];
  const facing = (row: number) => (row % 2 ? "FS" : "N");
  const place = (cell: number, row = Math.floor(cell / columns)) =>
    `( ${1000 + 200 * sites * (cell % columns)} ${1000 + 1000 * row} ) ${facing(row)}`;
  return defWith(
    [
      `DIEAREA ( 0 0 ) ( ${width} ${height} ) ;`,
      ...range(rows).map(
        (row) => `ROW r${row} core 1000 ${1000 + 1000 * row} ${facing(row)} DO ${sites * columns} BY 1 STEP 200 0 ;`,
      ),
      `TRACKS Y 100 DO ${height / 200} STEP 200 LAYER m1 m3 ;\nTRACKS X 100 DO ${width / 200} STEP 200 LAYER m2 m4 ;`,
      `COMPONENTS ${count} ;`,
      ...range(count).map((cell) => `- u${cell} NAND + PLACED ${place(cell)} ;`),
      "END COMPONENTS\nPINS 1 ;\n- out + NET n0 + DIRECTION OUTPUT + LAYER m3 ( 0 -50 ) ( 400 50 ) + PLACED ( 0 2100 ) N ;\nEND PINS",
      more,
      `NETS ${count} ;`,
      ...range(count).map(
        (cell) => `- n${cell} ( u${cell} Y ) ${loads[cell].join(" ")}${cell === 0 ? " ( PIN out )" : ""} ;`,
      ),
      "END NETS",
    ].join("\n"),
  );
}

export function gates(settings?: Parameters<typeof gatesDef>[0]) {
  return designOf({ "top.def": gatesDef(settings), "top.lef": GATES_LEF });
}

export async function run(design: Design, command: string, method = "auto", options = {}, more = {}) {
  const job = await runJob(design, { command, method, options, backend: "cpu", threads: 1, ...more }, new JobMonitor());
  onTestFinished(() => job.close());
  return { ...job.result, job };
}

/** Each net's pins, sorted, with the nets that a bridge joins as one. The bridges' own pins are left out. */
export function contractedNets(designs: Design[], joinsNets = (pin: string) => /_bridge|^PIN\/bond_/.test(pin)) {
  let nets = designs.flatMap((design) =>
    Array.from(design.nets.firstTerminal, (first, net) =>
      range(design.nets.terminalCount[net]).map((at) => {
        const { component, pin } = design.terminals;
        const [owner, own] = [component[first + at], pin[first + at]];
        if (owner < 0) return `PIN/${nameOf(design.names, design.ioPins.name[own])}`;
        const name = nameOf(design.names, design.components.name[owner]);
        return joinsNets(name)
          ? name
          : `${name}/${design.library.macros[design.components.master[owner]].pins[own].name}`;
      }),
    ),
  );
  for (const joint of new Set(nets.flat().filter(joinsNets))) {
    nets = [...nets.filter((pins) => !pins.includes(joint)), nets.filter((pins) => pins.includes(joint)).flat()];
  }
  const lists = nets.map((pins) =>
    pins
      .filter((own) => !joinsNets(own))
      .sort()
      .join(" "),
  );
  return lists.filter(Boolean).sort();
}
