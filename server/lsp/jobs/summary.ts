/** Jobs and their results, in a few words. */

import type { JobSettings } from "../../../protocol/job";
import type { Report } from "../../../protocol/report";
import { counted, formatNanoseconds, formatNumber } from "../../design/wording";
import { fixSummary } from "../../jobs/fix-text";

/** "Analyze", "Route (fastgr)". */
export function titleOf({ command, method = "auto" }: JobSettings): string {
  return command[0].toUpperCase() + command.slice(1) + (method === "auto" ? "" : ` (${method})`);
}

/** "3 hotspots, overflow 12 tracks, wire 5,210 µm, in 1.2 s on the CPU". */
export function summaryOf({
  command,
  fix,
  hotspots,
  routing,
  placement,
  detail,
  timing,
  stack,
  standIn,
  seconds,
  backend,
}: Report): string {
  if (fix) return fixSummary(fix);
  const parts = [
    command === "preview" && "predicted without routing",
    timing && (timing.wnsNs === undefined ? "nothing constrained" : `worst slack ${formatNanoseconds(timing.wnsNs)}`),
    detail && (detail.violations === 0 ? "no violations" : counted(detail.violations, "violation")),
    detail?.violationsByPass && `wire ${formatNumber(detail.wirelengthUm)} µm, ${counted(detail.vias, "via")}`,
    hotspots && (hotspots.length === 0 ? "no hotspots" : counted(hotspots.length, "hotspot")),
    routing && (routing.overflow === 0 ? "no overflow" : `overflow ${counted(routing.overflow, "track")}`),
    routing
      ? `wire ${formatNumber(routing.wirelengthUm)} µm`
      : placement && `HPWL ${formatNumber(placement.hpwlUm)} µm`,
    stack && `${stack.columns.stacked.toLowerCase()} with ${counted(stack.terminals, "crossing")}`,
    standIn && "on a stand-in library",
    `in ${formatNumber(seconds.total)} s on the ${backend.toUpperCase()}`,
  ];
  return parts.filter(Boolean).join(", ");
}
