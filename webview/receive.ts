/** What each of the host's messages does to the state. */

import type { JobPreview, JobResult } from "../protocol/job";
import { applyPatch } from "../protocol/patches";
import type { CellPlace, HostMessage, Location, Target } from "../protocol/viewer-messages";
import type { Design } from "../server/design/design";
import { findComponent } from "../server/design/lookup";
import { NONE } from "../server/design/table";
import { changeScene, followCursor, showSpecimen, zoomToSelection } from "./actions";
import { exportCsv, exportPng } from "./export";
import { specimenAtLocation, thingAtLocation } from "./model/at-location";
import { CHANGE_MAP } from "./model/heat-maps";
import { specimenDesign } from "./model/specimen";
import { findTarget, thingLocation } from "./model/things";
import { showsMadeDesign } from "./model/tiers";
import { fit, fitIfFitted } from "./picture/navigation";
import { currentScene } from "./scene/scene";
import { camera, store } from "./state";

const NOT_RUNNING = { progress: undefined, liveMap: undefined, livePositions: undefined };

export function receive(message: HostMessage): void {
  switch (message.type) {
    case "design":
      return showDesign(message.design);
    case "notice":
      return store.update({ notice: message.text === "" ? undefined : message });
    case "moved":
      return moveCells(message.cells);
    case "result":
      return showResult(message.result);
    case "resultPatch":
      return showResult(applyPatch(store.value.result, message.patch) as JobResult);
    case "outdated":
      return store.update({ outdated: message.outdated });
    case "progress":
      if (!message.progress) return store.update(NOT_RUNNING);
      return store.update({ progress: message.progress, ...(!store.value.progress && { convergence: [] }) });
    case "preview":
      return showPreview(message.preview);
    case "markers":
      return changeScene({ markers: message.markers });
    case "waivers":
      return store.update({ waivers: new Set(message.keys) });
    case "cursor":
      return showLocation(message.location);
    case "select":
      return showTarget(message.target);
    case "comparison":
      if (!message.comparison) return store.update({ comparison: undefined });
      return store.update({
        comparison: message.comparison,
        tab: "compare",
        heat: { ...store.value.heat, name: CHANGE_MAP },
      });
    case "export":
      return message.format === "png" ? exportPng() : exportCsv();
  }
}

/** In a library the cursor is looked up again, since the macro that it is in may be new or renamed. */
function showDesign(design: Design): void {
  const isLibrary = design.defFile === NONE;
  const { specimen: shown } = store.value;
  const [macro, via] = [design.library.macros[0], design.library.vias[0]];
  const first = macro
    ? ({ kind: "macro", name: macro.name } as const)
    : via && ({ kind: "via", name: via.name } as const);
  const specimen = shown && specimenDesign(design, shown) ? shown : isLibrary ? first : undefined;
  changeScene({ design, specimen, ghost: undefined, ...(isLibrary && !store.value.design && { tab: "library" }) });
  if (camera.value.fitted || specimen !== shown) fit();
  if (isLibrary && lastCursor) showLocation(lastCursor);
}

let lastCursor: Location | undefined;

/** A job shows its plots while it runs. Once it ends, its hotspots or its paths are what the user came for. */
function showResult(result: JobResult | undefined): void {
  const { progress, tab } = store.value;
  const showsHotspots = progress && tab === "run" && (result?.report.hotspots?.length ?? 0) > 0;
  const showsPaths = result?.report.command === "time" && (progress !== undefined || !store.value.result);
  const showsStack =
    result?.report.stack !== undefined && (progress !== undefined || !store.value.result?.report.stack);
  changeScene({
    ...NOT_RUNNING,
    result,
    outdated: false,
    tab: showsStack ? "stack" : showsPaths ? "timing" : showsHotspots ? "markers" : tab,
    ...(showsStack && { stackView: "beside", activeTier: 0 }),
  });
  fitIfFitted();
}

function moveCells(cells: CellPlace[]): void {
  const { design } = store.value;
  if (!design) return;
  const { x, y, orientation } = design.components;
  const components = { ...design.components, x: x.slice(), y: y.slice(), orientation: orientation.slice() };
  for (const cell of cells) {
    const component = findComponent(design, cell.name);
    if (component === NONE) continue;
    components.x[component] = cell.x;
    components.y[component] = cell.y;
    components.orientation[component] = cell.orientation;
  }
  store.update({ design: { ...design, components }, ghost: undefined });
}

function showPreview({ step, figures, map, positions }: JobPreview): void {
  const { convergence, liveMap, livePositions } = store.value;
  store.update({
    convergence: [...convergence, { step, figures }],
    liveMap: map ?? liveMap,
    livePositions: positions ?? livePositions,
    ...(convergence.length === 0 && { tab: "run" }),
  });
}

function showLocation(location: Location): void {
  lastCursor = location;
  const { design } = store.value;
  if (!design || showsMadeDesign(store.value) || isSelectionAt(location)) return;
  const defined = specimenAtLocation(design, location);
  const thing = thingAtLocation(design, location);
  if (defined || thing) showSpecimen(defined?.specimen);
  if (defined && !defined.pin) store.update({ selection: [] });
  followCursor(defined ? defined.pin : thing);
}

/** The cursor moves when the selection's line is revealed, and that must not select something else. */
function isSelectionAt({ path, line, character }: Location): boolean {
  const scene = currentScene();
  const own = scene?.selection[0] && thingLocation(scene, scene.selection[0]);
  return own?.path === path && own.line === line && own.character === character;
}

function showTarget(target: Target): void {
  if (target.kind === "macro" || target.kind === "via") return showSpecimen({ kind: target.kind, name: target.name });
  showSpecimen(undefined);
  const scene = currentScene();
  const thing = scene && findTarget(scene, target);
  if (!thing) return;
  store.update({ selection: [thing], probe: undefined });
  zoomToSelection();
}
