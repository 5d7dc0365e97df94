/** `npm run bench -- [SECTION...]`. Each section is a file of `sections/`. */

import { program } from "commander";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Section } from "./harness";

const SECTIONS_FOLDER = join(__dirname, "sections");
const SECTION_NAMES = readdirSync(SECTIONS_FOLDER).map((file) => basename(file, ".ts"));

async function main(names: string[], options: { runs: string; designs?: string; peer?: string[] }) {
  const unknown = names.find((name) => !SECTION_NAMES.includes(name));
  if (unknown) program.error(`There is no section "${unknown}". There are: ${SECTION_NAMES.join(", ")}.`);
  const peers = new Map(options.peer?.map((pair) => pair.split(/=(.*)/).slice(0, 2) as [string, string]));
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`);
  for (const name of names.length > 0 ? names : SECTION_NAMES) {
    const loaded = (await import(pathToFileURL(join(SECTIONS_FOLDER, `${name}.ts`)).href)).default;
    // A CommonJS module's default export lies one level deeper.
    const section: Section = loaded.default ?? loaded;
    console.log(`\n## ${name}: ${section.summary}`);
    const scratch = mkdtempSync(join(tmpdir(), "routelens-bench-"));
    try {
      await section.run({
        scratch,
        runs: Number(options.runs),
        designs: (usual) => options.designs?.split(",") ?? usual,
        peer: (peer) => peers.get(peer) ?? process.env[`ROUTELENS_PEER_${peer.toUpperCase().replaceAll("-", "_")}`],
      });
    } catch (error) {
      console.error(`The section ${name} failed:`, error);
      process.exitCode = 1;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  // The TypeScript loader's helper can outlive a long section.
  process.exit();
}

void program
  .name("npm run bench --")
  .argument("[sections...]", `any of ${SECTION_NAMES.join(", ")}; all by default`)
  .option("--designs <names>", "only these designs, separated by commas")
  .option("--runs <count>", "timed runs, of which the median is shown", "3")
  .option("--peer <name=path...>", "local builds of peers, such as cugr2=PATH")
  .action(main)
  .parseAsync();
