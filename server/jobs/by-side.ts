/** Runs a router on each side of a design that has signals on the back, and joins the results. */

import type { Hotspot } from "../../protocol/report";
import type { Design } from "../design/design";
import { type Finding, InputError } from "../design/finding";
import { nameOf } from "../design/names";
import { joinedGuides, type SideView, sideView, turnedGuides } from "../design/side-view";
import { hasBackPins, Side, SIDES, type SideUse, sideUse } from "../design/sides";
import { counted } from "../design/wording";
import { optionsOfSides } from "../route/side-options";
import { sideCrossings, sideTiers } from "../stack/side-tiers";
import { sumOfRouting } from "../stack/tiers";
import { joinedDetail } from "./joined-detail";
import type { JobMonitor } from "./job-monitor";
import type { Job, JobProduct, Runner } from "./runner";

type Routes = "route" | "analyze" | "detail";

export function bySide<Command extends Routes>(runFront: Runner<Command>, runBack = runFront): Runner<Command> {
  return async (job) => {
    const use = sideUse(job.design);
    if (!hasBackPins(job.design)) return runFront(job);
    if (!use) {
      const front = sideView(job.design, Side.Front).design;
      return inFront(job.design, front, await runFront({ ...job, design: front, earlierRoutes: undefined }));
    }
    const views = viewsOf(job.design, use);
    const options = optionsOfSides(job.options, views[0].design, views[1].design);
    const ofSide = (at: number): Job<Command> => ({
      ...job,
      design: views[at].design,
      options: options[at],
      earlierRoutes: undefined,
    });
    return joined(job.design, use, views, [await runFront(ofSide(0)), await runBack(ofSide(1))], job.monitor);
  };
}

/** Every net can stay in front, and must not take a pin's back for a way into it. */
function inFront(design: Design, front: Design, product: JobProduct): JobProduct {
  const { update } = product;
  const following: JobProduct["update"] = async (edited, timer) => {
    if (!update || sideUse(edited))
      throw new InputError("A signal now needs the back of the wafer. Run the job again.");
    const own = edited === design ? front : sideView(edited, Side.Front).design;
    return inFront(edited, own, await update(own, timer));
  };
  return { ...product, routes: undefined, update: update && following };
}

/** For the commands that see one stack. */
export function noteOneStack(design: Design, command: string, monitor: JobMonitor): void {
  if (sideUse(design))
    monitor.note(`The design has signals on the back, and ${command} estimates wires as if all were in front.`);
}

function viewsOf(design: Design, use?: SideUse): SideView[] {
  return SIDES.map((side) => sideView(design, side, use?.ofTerminal));
}

function joined(
  design: Design,
  use: SideUse | undefined,
  views: SideView[],
  products: JobProduct[],
  monitor: JobMonitor,
): JobProduct {
  const [front, back] = products;
  const uncrossable = (use?.uncrossable ?? []).map((net) => nameOf(design.names, design.nets.name[net]));
  monitor.note("Each side of the wafer was routed on its own. The figures are those of both together.");
  if (uncrossable.length > 0) {
    monitor.note(
      `Open, with pins on each side and no bridge: ${counted(uncrossable.length, "net")}, such as ${uncrossable[0]}.`,
    );
  }
  const tiers = sideTiers(
    design,
    products.map(({ routing, guides }, at) => ({ view: views[at], routing, guides })),
  );
  const routed = products.flatMap(({ figures }) => (figures.routing ? { figures: figures.routing } : []));
  const { hotspots, findings } = joinedHotspots(products);
  const whole: JobProduct = {
    ...front,
    stack: { designs: [], tiers, crossings: sideCrossings(design, use), files: [] },
    guides: front.guides && back.guides && joinedGuides(front.guides, turnedGuides(back.guides, views[1])),
    findings,
    figures: { ...front.figures, ...(routed.length > 0 && { routing: sumOfRouting(routed), hotspots }) },
    routes: undefined,
  };
  if (front.wiring) return joinedDetail(design, whole, back, views[1], use?.uncrossable ?? []);
  const update: JobProduct["update"] = async (edited, timer) => {
    // A provisional result is completed when it is given the very same design.
    const ownUse = edited === design ? use : sideUse(edited);
    const ownViews = edited === design ? views : viewsOf(edited, ownUse);
    const updated = [];
    for (const [at, product] of products.entries())
      updated.push((await product.update?.(ownViews[at].design, timer)) ?? product);
    return joined(edited, ownUse, ownViews, updated, timer);
  };
  return { ...whole, update };
}

/** Ranked together, and numbered anew in the findings. */
function joinedHotspots(products: JobProduct[]): { hotspots: Hotspot[]; findings: Finding[] } {
  const hotspots = products.flatMap(({ figures }) => figures.hotspots ?? []).sort((a, b) => b.risk - a.risk);
  const findings = products.flatMap(({ findings: own, figures: { hotspots: ofSide } }) => {
    if (!ofSide) return own;
    const renumbered = <Part extends { message: string }>(part: Part): Part => ({
      ...part,
      message: part.message.replace(/(?<=hotspot )\d+/i, (number) =>
        String(hotspots.indexOf(ofSide[Number(number) - 1]) + 1),
      ),
    });
    return own.map((finding) => renumbered({ ...finding, related: finding.related?.map(renumbered) }));
  });
  return { hotspots, findings };
}
