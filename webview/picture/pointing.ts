/** What the mouse, a pen or fingers do on the picture. */

import { componentBox } from "../../server/design/placed-shapes";
import { clickAt, measureAt, movableCell, moveCell, rulerPoint } from "../actions";
import { placeOf, snapToSite } from "../model/sites";
import { currentScene } from "../scene/scene";
import { camera, pointer, store } from "../state";
import { panBy, zoomBy, zoomToBox } from "./navigation";
import { panes } from "./panes";
import { boxAbout, boxBetween, boxesMeet, diePoint, type Point } from "./view";

const DRAG_PIXELS = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.002;
const ZOOM_PER_PINCH_PIXEL = 0.01;
const WHEEL_LINE_PIXELS = 30;
const RIGHT_BUTTON = 2;

/** What a drag does, from one point of the screen to the next, and when it ends. */
interface Drag {
  move(from: Point, to: Point): void;
  end?(): void;
}

export function listenToPointer(holder: HTMLElement): void {
  const pressed = new Map<number, Point>();
  let press: { drag: Drag; moved: boolean } | undefined;
  let pane = 0;
  const onScreen = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = holder.getBoundingClientRect();
    const point = { x: clientX - left, y: clientY - top };
    // A drag stays with the pane that it began in.
    if (!press) pane = panes.paneAt(point);
    return panes.inPane(point, pane);
  };
  const onDie = (event: MouseEvent): Point => diePoint(camera.value, onScreen(event));

  holder.addEventListener("pointerdown", (event) => {
    holder.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, onScreen(event));
    panes.activate(pane);
    press = { drag: dragFrom(onDie(event), event), moved: pressed.size > 1 };
  });
  holder.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), onScreen(event)];
    if (press && from && (press.moved || Math.hypot(to.x - from.x, to.y - from.y) >= DRAG_PIXELS)) {
      const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
      press.moved = true;
      pressed.set(event.pointerId, to);
      if (other) pinch(other, from, to);
      else press.drag.move(from, to);
    }
    pointer.update({ at: onDie(event) });
    const { measuring } = store.value;
    if (measuring) store.update({ measuring: { ...measuring, to: rulerPoint(onDie(event), event.shiftKey) } });
  });
  holder.addEventListener("pointerup", (event) => {
    if (press?.moved) press.drag.end?.();
    else if (press && event.button === 0) {
      if (store.value.measuring) measureAt(onDie(event), event.shiftKey);
      else clickAt(onDie(event), event.shiftKey);
    }
    pressed.clear();
    press = undefined;
  });
  holder.addEventListener("pointercancel", () => {
    pressed.clear();
    press = undefined;
    store.update({ ghost: undefined, band: undefined });
  });
  holder.addEventListener("pointerleave", () => pointer.update({ at: undefined }));
  holder.addEventListener("contextmenu", (event) => event.preventDefault());
  holder.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS);
      // A pinch on a touchpad arrives as small turns of the wheel with Ctrl.
      const pinched = event.ctrlKey && Math.abs(pixels) < WHEEL_LINE_PIXELS;
      zoomBy(Math.exp(-pixels * (pinched ? ZOOM_PER_PINCH_PIXEL : ZOOM_PER_WHEEL_PIXEL)), onDie(event));
    },
    { passive: false },
  );
}

function dragFrom(start: Point, { button }: PointerEvent): Drag {
  if (button === RIGHT_BUTTON) return bandDrag(start);
  const scene = currentScene();
  const component = button === 0 && scene && !scene.measuring ? movableCell(scene) : undefined;
  if (scene && component !== undefined && boxesMeet(componentBox(scene.design, component), boxAbout(start, 0))) {
    return cellDrag(start, component);
  }
  return { move: (from, to) => panBy(from.x - to.x, from.y - to.y) };
}

function bandDrag(from: Point): Drag {
  return {
    move: (_, to) => store.update({ band: { from, to: diePoint(camera.value, to) } }),
    end() {
      const { band } = store.value;
      store.update({ band: undefined });
      if (band) zoomToBox(boxBetween(band.from, band.to));
    },
  };
}

/** Escape clears the selection, and with it the drag. */
function cellDrag(start: Point, component: number): Drag {
  return {
    move(_, to) {
      const scene = currentScene();
      if (!scene || movableCell(scene) !== component) return;
      const { x, y } = diePoint(camera.value, to);
      const place = placeOf(scene.design, component);
      store.update({
        ghost: snapToSite(scene.design, { ...place, x: place.x + x - start.x, y: place.y + y - start.y }),
      });
    },
    end() {
      if (store.value.ghost) moveCell(store.value.ghost);
    },
  };
}

function pinch(still: Point, from: Point, to: Point): void {
  const gap = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - still.x, y - still.y));
  zoomBy(gap(to) / gap(from), diePoint(camera.value, still));
}
