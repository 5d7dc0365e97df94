/** What the user can do, whether by pointer, key or button. */

import { emptyHull, growToInclude } from "../server/design/geometry";
import { PlacementStatus } from "../server/design/layout";
import { isOnDie } from "../server/design/placed-shapes";
import { hasEditor, send } from "./host";
import { mirrored, placeOf, siteSize, snapToSite } from "./model/sites";
import type { Specimen } from "./model/specimen";
import { componentName, followThing, sameThing, thingBox, thingLocation, waiverKey, type Thing } from "./model/things";
import { tileAt } from "./model/tile";
import { showsMadeDesign } from "./model/tiers";
import { bringIntoView, fit, focusOn } from "./picture/navigation";
import { panes } from "./picture/panes";
import type { Point } from "./picture/view";
import { showsDetails } from "./scene/details";
import { snapToEdges, thingsAt } from "./scene/pick";
import { currentScene, sceneOf, type Scene } from "./scene/scene";
import { camera, store, type Ghost, type State } from "./state";

/** Changes what is on show, and keeps the selection on the same things. */
export function changeScene(change: Partial<State>): void {
  const before = currentScene();
  const after = sceneOf({ ...store.value, ...change });
  const selection = before && after ? before.selection.flatMap((thing) => followThing(before, after, thing) ?? []) : [];
  store.update({ ...change, selection });
}

/** Selects a thing, zooms to it and shows its line. */
export function choose(thing: Thing): void {
  // The tile stays, so that its nets can be visited one by one.
  store.update({
    selection: [thing],
    ...((thing.kind === "hotspot" || thing.kind === "marker") && { probe: undefined }),
  });
  zoomToSelection();
  reveal(thing);
}

export function reveal(thing: Thing | undefined, focus = false): void {
  const scene = currentScene();
  const location = scene && thing && thingLocation(scene, thing);
  if (location) send({ type: "reveal", location, focus });
}

export function zoomToSelection(): void {
  const scene = currentScene();
  const hull = emptyHull();
  for (const thing of scene?.selection ?? []) {
    const box = scene && thingBox(scene, thing);
    if (box) growToInclude(hull, box);
  }
  if (hull.x0 <= hull.x1) focusOn(hull);
}

/** Clicking again goes on to the next thing underneath. */
export function clickAt(point: Point, adding = false): void {
  const scene = currentScene();
  if (!scene) return;
  const fromAfar = !showsDetails(scene, camera.value);
  const probe = scene.map && tileAt(scene.map.grid, point) ? { ...point, fromAfar } : undefined;
  const things = thingsAt(panes.active.strokes, camera.value, point)
    .filter(({ kind }) => (scene.specimen ? kind === "pin" || kind === "component" : !(probe && kind === "row")))
    .sort((a, b) => clickRank(scene, a) - clickRank(scene, b));
  const current = adding ? -1 : things.findIndex((thing) => sameThing(scene.selection[0], thing));
  const thing = things.at((current + 1) % things.length);
  const kept = adding ? scene.selection.filter((other) => !sameThing(thing, other)) : [];
  store.update({ selection: thing ? [thing, ...kept] : kept, probe });
  reveal(thing);
}

const LARGE_HOTSPOT_PIXELS = 120;

/** The topmost thing comes first, but a cell comes before its pins, and what is large comes after what lies in it. */
function clickRank(scene: Scene, thing: Thing): number {
  const [first, later, last] = [0, 1, 2];
  if (thing.kind === "pin") return scene.specimen ? first : later;
  if (thing.kind === "specialNet" || thing.kind === "row" || thing.kind === "region" || thing.kind === "blockage")
    return last;
  const box = (thing.kind === "hotspot" || thing.kind === "marker") && thingBox(scene, thing);
  return box && (box.x1 - box.x0) * camera.value.scale > LARGE_HOTSPOT_PIXELS ? last : first;
}

/** On an edge if one is near. Unless `free`, a ruler that is nearly level or upright becomes so. */
export function rulerPoint(point: Point, free: boolean): Point {
  const snapped = snapToEdges(panes.active.strokes, camera.value, point);
  const from = store.value.measuring?.from;
  if (!from || free) return snapped;
  const [dx, dy] = [Math.abs(snapped.x - from.x), Math.abs(snapped.y - from.y)];
  if (dy < STRAIGHTENED_SLOPE * dx) return { x: snapped.x, y: from.y };
  return dx < STRAIGHTENED_SLOPE * dy ? { x: from.x, y: snapped.y } : snapped;
}

const STRAIGHTENED_SLOPE = 0.2;

export function measureAt(point: Point, free = false): void {
  const { measuring, rulers } = store.value;
  const to = rulerPoint(point, free);
  if (measuring?.from) store.update({ rulers: [...rulers, { from: measuring.from, to }], measuring: undefined });
  else store.update({ measuring: { from: to, to } });
}

/** The selected cell, if the picture shows the text's own placement and there is an editor to change it in. */
export function movableCell(scene: Scene): number | undefined {
  const { design, selection, specimen, result, livePositions } = scene;
  const [thing] = selection;
  if (showsMadeDesign(scene)) return undefined;
  if (!hasEditor || specimen || result?.placement || livePositions || selection.length !== 1) return undefined;
  if (thing.kind !== "component" && thing.kind !== "pin") return undefined;
  const movable = isOnDie(design, thing.index) && design.components.status[thing.index] !== PlacementStatus.Cover;
  return movable ? thing.index : undefined;
}

export function moveCell(ghost: Ghost): void {
  const design = currentScene()?.design;
  if (!design) return;
  const { component, x, y, orientation } = ghost;
  const now = placeOf(design, component);
  const unmoved = now.x === x && now.y === y && now.orientation === orientation;
  store.update({ ghost: unmoved ? undefined : ghost });
  send({ type: "move", cell: { name: componentName(design, component), x, y, orientation } });
}

export function nudgeCell(sitesRight: number, rowsUp: number): void {
  changePlace(({ design }, place) => {
    const step = siteSize(design, place.component);
    return snapToSite(design, { ...place, x: place.x + sitesRight * step.x, y: place.y + rowsUp * step.y });
  });
}

export function flipCell(axis: "x" | "y"): void {
  changePlace((_, place) => ({ ...place, orientation: mirrored(place.orientation, axis) }));
}

/** Keys can come faster than the host answers, so each builds on the move before it. */
function changePlace(change: (scene: Scene, place: Ghost) => Ghost): void {
  const scene = currentScene();
  const component = scene && movableCell(scene);
  if (!scene || component === undefined) return;
  moveCell(change(scene, scene.ghost?.component === component ? scene.ghost : placeOf(scene.design, component)));
}

export function toggleWaiver(thing: Thing): void {
  const scene = currentScene();
  const key = scene && waiverKey(scene, thing);
  if (key === undefined) return;
  const waivers = new Set(store.value.waivers);
  const waived = !waivers.delete(key);
  if (waived) waivers.add(key);
  store.update({ waivers });
  send({ type: "waive", key, waived });
}

let layoutView = camera.value;

/** Without a specimen, goes back to the layout as it was left. */
export function showSpecimen(specimen: Specimen | undefined): void {
  const shown = store.value.specimen;
  if (shown?.kind === specimen?.kind && shown?.name === specimen?.name) return;
  if (!shown) layoutView = camera.value;
  store.update({ specimen, selection: [], probe: undefined, ghost: undefined, rulers: [] });
  if (specimen || layoutView.fitted) fit();
  else camera.update({ x: layoutView.x, y: layoutView.y, scale: layoutView.scale, fitted: false });
}

/** Selects a thing on the text's behalf, which must not move the text in turn. */
export function followCursor(thing: Thing | undefined): void {
  const scene = currentScene();
  if (!scene || !thing || sameThing(scene.selection[0], thing)) return;
  store.update({ selection: [thing], probe: undefined });
  const box = thingBox(scene, thing);
  if (box && !scene.specimen) bringIntoView(box);
}
