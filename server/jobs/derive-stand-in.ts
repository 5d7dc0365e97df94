/** `routelens stand-in`: from paths to a folder of derived files, which opens as a project. */

import { join } from "node:path";
import type { StandInReport, StandInRequest } from "../../protocol/stand-in";
import { lacksTechnology } from "../checks/diagnostics/no-technology";
import { InputError } from "../design/finding";
import { withBackside } from "../design/sides";
import { lineAt } from "../design/source";
import { standInKinds, standInLabel, standInNote } from "../design/stand-in-label";
import { CONFIG_NAME, CONFIG_VERSION } from "../io/config-schema";
import { requireWritableFolder, withFolderAlone } from "../io/output-folder";
import { openProject } from "../io/project";
import { refuseToOverwrite, writeEditedSource, writeOutput } from "../io/write-output";
import { DERIVATIONS } from "../stand-in";
import { standInCopies } from "../stand-in/derived-design";
import { requireWholeDesign } from "./project-job";

export async function deriveStandIn({ paths, kind, directory, ...settings }: StandInRequest): Promise<StandInReport> {
  await requireWritableFolder(directory);
  const project = await openProject(paths, { workspaceFolders: [process.cwd()], findsTechnology: true });
  const { def, findings } = project.loaded;
  const { backside } = project.config;
  const design = withBackside(project.loaded.design, backside);
  if (def) requireWholeDesign(project);
  if (lacksTechnology(design)) throw new InputError("A stand-in needs the technology LEF: name it as well.");
  const fault = findings.find(({ severity }) => severity === "error");
  if (fault) {
    const source = design.sources[fault.span.file];
    throw new InputError(`${source.path}:${lineAt(source, fault.span.start) + 1}: ${fault.message}`);
  }
  if (standInKinds(design.sources).includes(kind)) throw new InputError(`The library is a ${kind} stand-in already.`);
  const { edits, notes, layers, ...derived } = DERIVATIONS[kind](design, settings);

  const copies = standInCopies(design, kind);
  const names = copies.map(({ name }) => name);
  const written = [...names, CONFIG_NAME];
  const inputs = [...design.sources.map(({ path }) => path), project.configPath];
  for (const name of written) await refuseToOverwrite(join(directory, name), inputs);
  await withFolderAlone(directory, async () => {
    for (const { file, name } of copies) {
      const label = { span: { file, start: 0, end: 0 }, text: standInLabel(kind) };
      const own = edits.filter(({ span }) => span.file === file);
      await writeEditedSource(join(directory, name), design.sources[file], [label, ...own]);
    }
    await writeOutput(
      join(directory, CONFIG_NAME),
      `${JSON.stringify({ version: CONFIG_VERSION, files: names, layers, backside }, null, 2)}\n`,
    );
  });
  return { version: 1, kind, ...derived, notes: [standInNote([kind]), ...project.notes, ...notes], written };
}
