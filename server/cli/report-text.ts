/** A report as lines for a terminal. */

import { isAbsolute, relative } from "node:path";
import type { DetailFigures, FixFigures, Hotspot, Report, ReportDiagnostic } from "../../protocol/report";
import type { StackFigures } from "../../protocol/stack";
import { counted, formatNumber } from "../design/wording";
import { failedNetLines, violationTally, windowVerdict } from "../jobs/detail-text";
import { fixSummary, outcomeSentence } from "../jobs/fix-text";
import { timingLines } from "./timing-text";

const MOST_DIAGNOSTICS_SHOWN = 10;
const MOST_HOTSPOTS_SHOWN = 5;
const MOST_NETS_SHOWN = 5;
/** These are printed as hotspots. */
const HOTSPOT_CODES = ["hotspot", "overflow"];

export function reportLines(report: Report): string[] {
  const diagnostics = report.diagnostics.filter(({ code }) => !HOTSPOT_CODES.includes(code));
  const worstFirst = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  return [
    ...diagnosticLines(worstFirst.slice(0, MOST_DIAGNOSTICS_SHOWN)),
    ...remainderLines(diagnostics.length - MOST_DIAGNOSTICS_SHOWN, "more diagnostic"),
    ...noteLines(report),
    "",
    ...figureLines(report),
    ...(report.timing ? timingLines(report.timing, report.command === "time") : []),
    ...(report.stack ? ["", ...stackLines(report.stack)] : []),
    ...(report.fix ? ["", ...fixLines(report.fix)] : []),
    ...(report.hotspots && !report.fix ? ["", ...hotspotLines(report.hotspots)] : []),
  ];
}

/** In the form that editors and CI logs turn into links. */
export function diagnosticLines(diagnostics: ReportDiagnostic[]): string[] {
  return diagnostics.map(
    ({ file, line, column, severity, message, code }) =>
      `${shortPath(file)}:${line}:${column}: ${severity}: ${message} [${code}]`,
  );
}

export function diagnosticTally(diagnostics: ReportDiagnostic[]): string {
  const count = (severity: string): number => diagnostics.filter((found) => found.severity === severity).length;
  return `${counted(count("error"), "error")}, ${counted(count("warning"), "warning")}.`;
}

export function noteLines({ notes }: Pick<Report, "notes">): string[] {
  return notes.map((note) => `Note: ${note}`);
}

function figureLines({ design, placement, routing, contest, detail, seconds, method, backend }: Report): string[] {
  const size = `${counted(design.components, "component")}, ${counted(design.nets, "net")}`;
  const lines = [
    `${design.name}: ${size}. Method ${method}, ${formatNumber(seconds.total)} s on the ${backend.toUpperCase()}.`,
  ];
  if (placement) lines.push(`Placement: HPWL ${formatNumber(placement.hpwlUm)} ${placement.unit ?? "µm"}.`);
  if (routing) {
    const overflow = routing.overflow === 0 ? "no overflow" : `overflow ${counted(routing.overflow, "track")}`;
    lines.push(
      `Routing: ${formatNumber(routing.wirelengthUm)} ${contest ? "units" : "µm"} of wire, ${counted(routing.vias, "via")}, ${overflow}.`,
    );
  }
  if (contest) {
    const [score, wire, vias, overflow] = [contest.score, contest.wireCost, contest.viaCost, contest.overflowCost].map(
      formatNumber,
    );
    lines.push(`ISPD 2024 score: ${score} (wire ${wire}, vias ${vias}, overflow ${overflow}).`);
  }
  return detail ? [...lines, ...detailLines(detail)] : lines;
}

function detailLines(detail: DetailFigures): string[] {
  const { wirelengthUm, vias, unrouted, fixedViolations } = detail;
  return [
    `Wiring: ${formatNumber(wirelengthUm)} µm, ${counted(vias, "via")}, ${counted(unrouted, "open net")}.`,
    detail.window ? windowVerdict(detail) : violationTally(detail),
    ...failedNetLines(detail),
    ...(fixedViolations > 0
      ? [`${counted(fixedViolations, "violation")} among fixed shapes, which no rerouting mends.`]
      : []),
  ];
}

function stackLines({ columns, table }: StackFigures): string[] {
  const text = (value?: number): string => (value === undefined ? "" : formatNumber(value));
  const rows = [
    ["", columns.single, columns.stacked],
    ...table.map(({ name, single, stacked }) => [name, text(single), text(stacked)]),
  ];
  const isUsed = (column: number): boolean => rows.slice(1).some((row) => row[column] !== "");
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    [row[0].padEnd(widthOf(0)), ...[1, 2].filter(isUsed).map((column) => row[column].padStart(widthOf(column)))]
      .join("   ")
      .trimEnd(),
  );
}

function fixLines(fix: FixFigures): string[] {
  const shown = fix.hotspots
    .slice(0, MOST_HOTSPOTS_SHOWN)
    .flatMap((hotspot, index) => [
      `Hotspot ${index + 1}: ${boxText(hotspot.box)}. ${outcomeSentence(hotspot)}`,
      ...[hotspot.reason, hotspot.advice].flatMap((sentence) => (sentence ? [`    ${sentence}`] : [])),
    ]);
  return [
    `${fixSummary(fix)}.`,
    ...shown,
    ...remainderLines(fix.hotspots.length - MOST_HOTSPOTS_SHOWN, "more hotspot"),
  ];
}

function boxText(box: Hotspot["box"]): string {
  const [x0, y0, x1, y1] = box.map((um) => Number(um.toFixed(1)));
  return `(${x0}, ${y0}) to (${x1}, ${y1}) µm`;
}

function hotspotLines(hotspots: Hotspot[]): string[] {
  if (hotspots.length === 0) return ["No hotspots."];
  const shown = hotspots.slice(0, MOST_HOTSPOTS_SHOWN).flatMap((hotspot, index) => {
    const { box, risk, kind, layer, causes, advice, nets, netCount, waived } = hotspot;
    if (waived) return [`Hotspot ${index + 1}: waived.`];
    const named = nets.slice(0, MOST_NETS_SHOWN);
    const others = netCount > named.length ? ` and ${formatNumber(netCount - named.length)} more` : "";
    return [
      `Hotspot ${index + 1}: ${boxText(box)}, risk ${risk.toFixed(2)}, likely ${kind} on ${layer}`,
      ...[...causes, ...advice].map((sentence) => `    ${sentence}`),
      ...(named.length > 0 ? [`    Nets: ${named.join(", ")}${others}`] : []),
    ];
  });
  return [...shown, ...remainderLines(hotspots.length - MOST_HOTSPOTS_SHOWN, "more hotspot")];
}

function remainderLines(count: number, noun: string): string[] {
  return count > 0 ? [`... and ${counted(count, noun)} in report.json.`] : [];
}

function shortPath(path: string): string {
  const fromHere = relative(process.cwd(), path);
  return fromHere.startsWith("..") || isAbsolute(fromHere) ? path : fromHere;
}
