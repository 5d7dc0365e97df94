import { InvalidArgumentError, Option, type Command } from "commander";
import { BACK_STACKS, STAND_IN_KINDS, type StandInKind, type StandInSettings } from "../../../protocol/stand-in";
import { counted } from "../../design/wording";
import { callWorker } from "../call-worker";
import { printJson, printLines } from "../terminal";

const MOST_MISFITS_SHOWN = 10;

export function addStandInCommand(program: Command): void {
  const kinds = Object.entries(STAND_IN_KINDS).map(([kind, summary]) => `  ${kind}: ${summary}`);
  program
    .command("stand-in")
    .description("derives a stand-in library of another cell architecture, and brings a DEF over to it")
    .argument("<files...>", "the technology and cell LEFs, and a placed DEF if there is one")
    .addOption(
      new Option("--kind <name>", "the architecture").choices(Object.keys(STAND_IN_KINDS)).makeOptionMandatory(),
    )
    .addOption(
      new Option("--back-stack <name>", "the pitches of new back layers (default: thick)").choices(BACK_STACKS),
    )
    .option("--scale <factor>", "for the kind scaled (default: 0.8)", scaleOf)
    .option("--out <folder>", "where the files go", "routelens-stand-in")
    .option("--json", "print the report, alone")
    .addHelpText("after", ["", "Kinds:", ...kinds].join("\n"))
    .action(derive);
}

function scaleOf(text: string): number {
  if (Number(text) >= 0.1 && Number(text) <= 10) return Number(text);
  throw new InvalidArgumentError("Expected a number from 0.1 to 10.");
}

async function derive(
  paths: string[],
  flags: StandInSettings & { kind: StandInKind; out: string; json?: boolean },
): Promise<void> {
  const { kind, backStack, scale } = flags;
  const report = await callWorker("deriveStandIn", { paths, kind, backStack, scale, directory: flags.out });
  if (flags.json) return printJson(report);
  const { misfits, notes, derivedCells, written } = report;
  const unshown = misfits.length - MOST_MISFITS_SHOWN;
  printLines([
    ...misfits.slice(0, MOST_MISFITS_SHOWN).map(({ macro, cause }) => `${macro} does not fit: ${cause}.`),
    ...(unshown > 0 ? [`--json lists the ${counted(unshown, "other")}.`] : []),
    ...notes.map((note) => `Note: ${note}`),
    "",
    `Redrawn: ${counted(derivedCells, "cell")}, of which ${misfits.length} did not fit.`,
    `Files in ${flags.out}: ${written.join(", ")}`,
  ]);
}
