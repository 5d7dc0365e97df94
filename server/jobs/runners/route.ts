/** `route`, and `analyze`, which adds the maps and the hotspots that a router would not name. */

import { designAccess } from "../../access/design-access";
import { congestionMap } from "../../design/congestion-maps";
import type { Design } from "../../design/design";
import type { EngineContext } from "../../engine/context";
import { extractFeatures } from "../../predict/features/features";
import { findHotspots, riskMap, type Evidence } from "../../predict/predict";
import { followsTiming } from "../../route/methods/rc-weighting/options";
import { routeDesign, startingGuides, type RouteResult } from "../../route/router";
import { rerouteDesign } from "../../route/session";
import type { JobMonitor } from "../job-monitor";
import { loadModel } from "../load-model";
import type { Job, JobProduct } from "../runner";
import { withTiming } from "./time";

type RouteJob = Job<"route" | "analyze">;

const PROGRESS_AT_START = 0.1;
const PROGRESS_WHEN_ROUTED = 0.8;

export async function runRoute(job: RouteJob): Promise<JobProduct> {
  const product = (design: Design, monitor: JobMonitor, routed: RouteResult): JobProduct => ({
    ...explained(job, design, monitor, routed, {}),
    update: async (edited, timer) =>
      product(edited, timer, await rerouteDesign(routed, edited, job.options, contextOf(job, timer))),
  });
  return product(job.design, job.monitor, await route(job));
}

export async function runAnalyze(asked: RouteJob): Promise<JobProduct> {
  const scoreGuides = asked.options.scoreGuides || (asked.method === "auto" && asked.design.guides !== undefined);
  const job = { ...asked, options: { ...asked.options, scoreGuides } };
  const model = await loadModel(job.options.model);

  const predicted = async (design: Design, monitor: JobMonitor, routed: RouteResult): Promise<JobProduct> => {
    monitor.stage("access", "Finding access points");
    const access = designAccess(design);
    monitor.stage("predict", "Predicting violations");
    const features = extractFeatures(design, routed.routing);
    const risk = await riskMap(features, model, job.compute);
    if (scoreGuides) monitor.note("The prediction is for the guides that were given.");
    const product = explained(job, design, monitor, routed, { risk, access });
    return {
      ...product,
      routes: { design, routed, options: job.options, features },
      update: rerouter(routed, product),
    };
  };
  /** The congestion map must follow a moved cell at once, so it goes out first, with the hotspots as they were. */
  const rerouter =
    (routed: RouteResult, { maps, figures }: Pick<JobProduct, "maps" | "figures">) =>
    async (edited: Design, monitor: JobMonitor): Promise<JobProduct> => {
      const rerouted = await rerouteDesign(routed, edited, job.options, contextOf(job, monitor));
      const congestion = congestionMap(rerouted.routing.congestion, "congestion");
      return {
        routing: rerouted.routing,
        routes: { design: edited, routed: rerouted, options: job.options },
        maps: maps.map((map) => (map.name === congestion.name ? congestion : map)),
        findings: [],
        figures: {
          hotspots: figures.hotspots,
          riskModel: figures.riskModel,
          routing: rerouted.figures,
          statistics: rerouted.statistics,
        },
        isProvisional: true,
        update: (next, timer) =>
          next === edited ? predicted(edited, timer, rerouted) : rerouter(rerouted, { maps, figures })(next, timer),
      };
    };
  return predicted(job.design, job.monitor, await route(job));
}

function route(job: RouteJob): Promise<RouteResult> {
  if (job.design.guides && !job.options.scoreGuides && !startingGuides(job.design, job.options)) {
    job.monitor.note("The design is routed afresh. The method given-guides scores the guides that were given.");
  }
  return routeDesign(job.design, job.options, contextOf(job, job.monitor));
}

function contextOf({ compute, seed }: RouteJob, monitor: JobMonitor): EngineContext {
  return monitor.contextFor(compute, seed, PROGRESS_AT_START, PROGRESS_WHEN_ROUTED);
}

function explained(
  job: RouteJob,
  design: Design,
  monitor: JobMonitor,
  routed: RouteResult,
  evidence: Evidence,
): JobProduct {
  const { routing, guides, figures, statistics } = routed;
  monitor.stage("explain", "Finding hotspots");
  const { maps, hotspots, findings, notes } = findHotspots(design, routing, evidence, job.options);
  for (const note of notes) monitor.note(note);
  const riskModel = evidence.risk ? "predicted" : "overflow";
  const product: JobProduct = {
    routing,
    guides,
    routes: { design, routed, options: job.options },
    maps: [...maps, ...(routed.maps ?? [])],
    findings,
    figures: { routing: figures, hotspots, riskModel, statistics },
  };
  return followsTiming(job.options)
    ? withTiming(product, design, job.options, contextOf(job, monitor), routing)
    : product;
}
