/** Moving the view. */

import { boxContains, type Box } from "../../server/design/geometry";
import { cellHeightOf, currentScene, extentOf } from "../scene/scene";
import { camera } from "../state";
import { boxesMeet, centreOf, fillingScale, visibleBox, type Point } from "./view";

const FIT_SHARE = 0.94;
const SPECIMEN_SHARE = 0.75;
const LEAST_FIT_SHARE = 0.1;
const MOST_PIXELS_PER_DBU = 40;
/** A thing that is zoomed to takes this share of the picture, unless that would make a cell higher than this. */
const FOCUS_SHARE = 0.5;
const FOCUS_CELL_PIXELS = 110;
const LEAST_NOTICED_PIXELS = 6;

export function resizeView(width: number, height: number): void {
  camera.update({ width, height });
  fitIfFitted();
}

export function fitIfFitted(): void {
  if (camera.value.fitted) fit();
}

/** The view then stays fitted, through changes of size and of design, until the user moves it. */
export function fit(): void {
  const scene = currentScene();
  if (!scene || camera.value.width === 0) return camera.update({ fitted: true });
  const extent = extentOf(scene.design);
  const share = scene.specimen ? SPECIMEN_SHARE : FIT_SHARE;
  camera.update({ ...centreOf(extent), scale: share * fillingScale(camera.value, extent), fitted: true });
}

export function moveTo({ x, y }: Point, scale = camera.value.scale): void {
  camera.update({ x, y, scale: allowedScale(scale), fitted: false });
}

export function panBy(rightPixels: number, downPixels: number): void {
  const { x, y, scale } = camera.value;
  moveTo({ x: x + rightPixels / scale, y: y - downPixels / scale });
}

/** The point stays where it is on screen. */
export function zoomBy(factor: number, about: Point = camera.value): void {
  const { x, y, scale } = camera.value;
  const shrink = scale / allowedScale(scale * factor);
  moveTo({ x: about.x + (x - about.x) * shrink, y: about.y + (y - about.y) * shrink }, scale * factor);
}

export function zoomToBox(box: Box): void {
  moveTo(centreOf(box), fillingScale(camera.value, box));
}

/** Shows a box with its surroundings. */
export function focusOn(box: Box): void {
  const scene = currentScene();
  if (!scene) return;
  const filling = fillingScale(camera.value, box);
  const whole = FIT_SHARE * fillingScale(camera.value, extentOf(scene.design));
  const scale = Math.min(FOCUS_SHARE * filling, FOCUS_CELL_PIXELS / cellHeightOf(scene.design));
  moveTo(centreOf(box), Math.max(scale, Math.min(whole, FIT_SHARE * filling)));
}

/** Moves as little as will let the user see a box. */
export function bringIntoView(box: Box): void {
  const view = camera.value;
  const area = visibleBox(view);
  const pixels = Math.max(box.x1 - box.x0, box.y1 - box.y0) * view.scale;
  const fits = fillingScale(view, box) >= view.scale;
  if (pixels < LEAST_NOTICED_PIXELS || (!fits && !boxesMeet(box, area))) focusOn(box);
  else if (fits && !boxContains(area, box)) moveTo(centreOf(box));
}

function allowedScale(scale: number): number {
  const scene = currentScene();
  const least = scene ? LEAST_FIT_SHARE * fillingScale(camera.value, extentOf(scene.design)) : 0;
  return Math.min(MOST_PIXELS_PER_DBU, Math.max(least, scale));
}
