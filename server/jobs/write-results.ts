/** A job's result as files in a folder. report.json is removed first and written last, so it vouches for the rest. */

import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { csvText } from "../../protocol/csv";
import type { HeatMap, JobResult } from "../../protocol/job";
import type { Report } from "../../protocol/report";
import type { Stack } from "../../protocol/stack";
import type { HostMessage } from "../../protocol/viewer-messages";
import { chosenLevels, congestionMap } from "../design/congestion-maps";
import { currentPlacement, placementEdits } from "../design/def/placement-edits";
import { wiringEdits } from "../design/def/wiring-edits";
import type { Design } from "../design/design";
import { guideChunks } from "../design/guide/write-guide";
import type { Congestion } from "../design/routing";
import { mapCsvChunks, mapPng } from "../io/map-files";
import { withFolderAlone } from "../io/output-folder";
import { reportPage } from "../io/report-page";
import { hotspotViolations, lyrdbText, openRoadReportText } from "../io/reports/write-markers";
import { refuseToOverwrite, writeEditedSource, writeOutput, type OutputData } from "../io/write-output";
import type { FilesAnswer, OutputSettings } from "./worker/messages";

const REPORT_FILE = "report.json";
/** The maps by direction and layer are written unasked up to this many tiles in all, which is some 30 MB of CSV. */
const MOST_DETAIL_TILES = 1_000_000;

export interface ResultSettings extends OutputSettings {
  /** Asked for when all else is written, so that the times include the writing. */
  finalFigures?(): Partial<Report>;
  /** What report.html shows besides the result: markers, or a comparison. */
  viewerMessages?: HostMessage[];
}

/** Writes one file at the path that it is given. */
type Writer = (path: string) => Promise<void>;

export async function writeResults(design: Design, result: JobResult, settings: ResultSettings): Promise<FilesAnswer> {
  // Scripts take placed.def from a fix whether or not it moved a cell.
  const placement = result.placement ?? (result.report.fix && currentPlacement(design));
  const { guides, wiring, violations, fixedViolations } = result;
  const inputs = result.report.files;
  const notes = [...result.report.notes];
  const writers = new Map<string, Writer>();
  const add = (file: string, data: () => OutputData | Promise<OutputData>): unknown =>
    writers.set(file, async (path) => writeOutput(path, await data()));

  if (guides) add("route.guide", () => guideChunks(design, guides));
  if (placement) {
    const source = design.sources[design.defFile];
    writers.set("placed.def", (path) => writeEditedSource(path, source, placementEdits(design, placement)));
  }
  if (wiring) {
    const source = design.sources[design.defFile];
    writers.set("routed.def", (path) => writeEditedSource(path, source, wiringEdits(design, wiring)));
  }
  if (violations) {
    add("violations.rpt", () => openRoadReportText(violations));
    add("violations.lyrdb", () => lyrdbText(design.name, violations));
  }
  for (const { name, rows } of result.tables ?? []) add(`${name}.csv`, () => csvText(rows));
  for (const [file, chunks] of Object.entries(result.exports ?? {})) add(file, () => chunks);
  if (result.stack) addStack(design, result.stack, add);
  if (fixedViolations) add("fixed-violations.rpt", () => openRoadReportText(fixedViolations));
  if (result.report.hotspots) {
    const markers = hotspotViolations(result.report.hotspots);
    add("hotspots.lyrdb", () => lyrdbText(design.name, markers));
    add("hotspots.rpt", () => openRoadReportText(markers));
  }
  for (const map of mapsToWrite(result, settings, notes)) {
    add(`maps/${map.name}.csv`, () => mapCsvChunks(map, design.dbuPerMicron));
    add(`maps/${map.name}.png`, () => mapPng(map));
  }
  const timed = { ...result, report: { ...result.report, ...settings.finalFigures?.() } };
  const page = reportPage(design, timed, { messages: settings.viewerMessages });
  // Its failure is reported when it is awaited, which is after the other files are written.
  page.catch(() => undefined);
  add("report.html", () => page);

  const written = [...writers.keys(), REPORT_FILE];
  const pathOf = (file: string): string => join(settings.directory, file);
  for (const file of written) await refuseToOverwrite(pathOf(file), inputs);
  return withFolderAlone(settings.directory, async () => {
    await forgetEarlierRun(settings.directory);
    for (const [file, write] of writers) await write(pathOf(file));
    const report = { ...result.report, ...settings.finalFigures?.(), notes, outputs: written };
    await writeOutput(pathOf(REPORT_FILE), `${JSON.stringify(report, null, 2)}\n`);
    return { report, written };
  });
}

function addStack(
  own: Design,
  { files, tiers, designs }: Stack,
  add: (file: string, data: () => OutputData) => unknown,
): void {
  for (const { name, bytes } of files) add(name, () => [bytes]);
  for (const { name, guides, maps, design } of tiers) {
    const shown = design === undefined ? own : designs[design];
    if (guides) add(`${name}.guide`, () => guideChunks(shown, guides));
    for (const map of maps) {
      add(`maps/${name}-${map.name}.csv`, () => mapCsvChunks(map, shown.dbuPerMicron));
      add(`maps/${name}-${map.name}.png`, () => mapPng(map));
    }
  }
}

function mapsToWrite({ maps, routing, report }: JobResult, { allMaps }: OutputSettings, notes: string[]): HeatMap[] {
  if (!routing || (report.command !== "analyze" && !allMaps)) return maps;
  const { congestion } = routing;
  const tileCount = congestion.grid.columns * congestion.grid.rows;
  const builders = detailMapBuilders(congestion);
  if (allMaps || builders.length * tileCount <= MOST_DETAIL_TILES)
    return [...maps, ...builders.map((build) => build())];
  notes.push("The maps of each layer and direction would be very large as files. --all-maps writes them.");
  return maps;
}

function detailMapBuilders(congestion: Congestion): (() => HeatMap)[] {
  const directions = (["horizontal", "vertical"] as const).map((direction) => ({ direction }));
  const parts = [...directions, ...chosenLevels(congestion).map((level) => ({ level }))];
  return [
    ...parts.map((part) => () => congestionMap(congestion, "congestion", part)),
    ...(["demand", "blockage"] as const).map((measure) => () => congestionMap(congestion, measure)),
  ];
}

/** An earlier run's maps would pass for this one's. Its other results may be wanted still, and stay. */
async function forgetEarlierRun(directory: string): Promise<void> {
  const outputs: unknown = await readFile(join(directory, REPORT_FILE), "utf8")
    .then((text) => (JSON.parse(text) as Report).outputs)
    .catch(() => undefined);
  const maps = Array.isArray(outputs) ? outputs.filter((file) => /^maps\/[\w.-]+\.(csv|png)$/.test(file)) : [];
  await Promise.allSettled([REPORT_FILE, ...maps].map((file: string) => rm(join(directory, file))));
}
