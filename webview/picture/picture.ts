/** The two canvases, and the frames that are drawn on them whenever the state or the view changes. */

import { HeatPainter } from "../gl/heat-painter";
import { SheetPainter } from "../gl/sheet-painter";
import { Surface } from "../gl/surface";
import { isOverlayShown } from "../model/visibility";
import { OVERLAYS } from "../overlays";
import { DetailWindow } from "../scene/details";
import { planFrame, type Stroke } from "../scene/frame-plan";
import { cellHeightOf, type Scene, sceneOf } from "../scene/scene";
import { camera, store } from "../state";
import { Pen } from "./pen";

/** Of each frame, for laying out pins and vias. */
const DETAIL_MS = 2;
/** Between two heights of a cell on screen, the heat map sinks below the layers and fades, to let pins and wires show. */
const SINK_FROM_PIXELS = 20;
const SINK_TO_PIXELS = 60;
const SUNK_STRENGTH = 0.4;
const NO_WEBGL = "The layout cannot be drawn, because WebGL2 is not available. Is hardware acceleration turned off?";

/** Those that have a frame to draw. */
const busy = new Set<Picture>();

interface Painters {
  surface: Surface;
  sheets: SheetPainter;
  heat: HeatPainter;
}

export class Picture {
  readonly element = Object.assign(document.createElement("div"), { className: "pane" });
  readonly shapes = document.createElement("canvas");
  readonly annotations = document.createElement("canvas");
  /** What the last frame drew, which is what can be clicked. */
  strokes: Stroke[] = [];
  private readonly details = new DetailWindow();
  private painters?: Painters;
  private frame?: number;
  private painted: unknown[] = [];
  private tier?: number;

  constructor(holder: HTMLElement) {
    this.element.append(this.shapes, this.annotations);
    holder.append(this.element);
    // The browser restores a context only if its loss was answered.
    this.shapes.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      this.painters = undefined;
    });
    this.shapes.addEventListener("webglcontextrestored", () => this.openContext());
    this.annotations.addEventListener("contextrestored", this.requestFrame);
    document.addEventListener("visibilitychange", () => camera.update({}));
    store.subscribe(this.requestFrame);
    camera.subscribe(this.requestFrame);
    this.openContext();
  }

  /** Without a tier, it is hidden. */
  show(tier: number | undefined): void {
    this.tier = tier;
    this.element.hidden = tier === undefined;
    this.requestFrame();
  }

  /** Both canvases as one, complete and up to date. */
  snapshot(): HTMLCanvasElement {
    this.painted = [];
    this.draw(Infinity);
    const { width, height } = this.shapes;
    const joined = Object.assign(document.createElement("canvas"), { width, height });
    for (const canvas of [this.shapes, this.annotations]) joined.getContext("2d")?.drawImage(canvas, 0, 0);
    return joined;
  }

  private openContext(): void {
    const gl = this.shapes.getContext("webgl2", { alpha: false, antialias: false, depth: false });
    if (!gl) return store.update({ notice: { text: NO_WEBGL, severity: "error" } });
    const surface = new Surface(gl);
    this.painters = { surface, sheets: new SheetPainter(surface), heat: new HeatPainter(surface) };
    this.requestFrame();
  }

  private readonly requestFrame = (): void => {
    busy.add(this);
    document.body.ariaBusy = "true";
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      if (!this.draw(performance.now() + DETAIL_MS)) return this.requestFrame();
      busy.delete(this);
      document.body.ariaBusy = String(busy.size > 0);
    });
  };

  /** Returns whether there is nothing more to draw. */
  private draw(detailDeadlineMs: number): boolean {
    const scene = this.tier === undefined ? undefined : sceneOf(store.value, this.tier);
    const view = camera.value;
    if (!scene || !this.painters || view.width === 0) return true;
    for (const canvas of [this.shapes, this.annotations]) {
      const [width, height] = [view.width, view.height].map((pixels) => Math.round(pixels * devicePixelRatio));
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    }
    const complete = this.details.advance(scene, view, detailDeadlineMs);
    this.strokes = planFrame(scene, this.details.shown, view);
    this.paintShapes(scene, this.painters);
    this.annotate(scene);
    const { dbuPerMicron } = scene.design;
    this.shapes.dataset.viewUm = [view.x / dbuPerMicron, view.y / dbuPerMicron, view.scale * dbuPerMicron].join(" ");
    document.body.dataset.ready = "";
    return complete;
  }

  /** The canvas keeps its picture, so a change to the annotations or the panels alone costs no drawing. */
  private paintShapes(scene: Scene, painters: Painters): void {
    const { surface, sheets, heat } = painters;
    const { strokes } = this;
    const view = camera.value;
    const inks = JSON.stringify(strokes.map(({ ink }) => ink));
    const inputs = [
      painters,
      view,
      devicePixelRatio,
      scene.theme,
      scene.map,
      scene.heat,
      inks,
      ...strokes.map(({ sheet }) => sheet),
    ];
    if (inputs.length === this.painted.length && inputs.every((input, at) => input === this.painted[at])) return;
    this.painted = inputs;

    const atDepth = (depth: string): Stroke[] => strokes.filter(({ overlay }) => overlay.shapes?.depth === depth);
    const cellPixels = cellHeightOf(scene.design) * view.scale;
    const sunk = Math.min(1, Math.max(0, (cellPixels - SINK_FROM_PIXELS) / (SINK_TO_PIXELS - SINK_FROM_PIXELS)));
    surface.begin(view, scene.theme.background);
    sheets.paint(atDepth("floor"));
    heat.paint(scene, SUNK_STRENGTH * sunk);
    sheets.paint(atDepth("layers"));
    heat.paint(scene, 1 - sunk);
    sheets.paint(atDepth("top"));
  }

  private annotate(scene: Scene): void {
    const context = this.annotations.getContext("2d");
    if (!context) return;
    const pen = new Pen(context, camera.value, scene.theme, new Set(this.strokes.map(({ sheet }) => sheet)));
    for (const overlay of OVERLAYS)
      if (isOverlayShown(scene, overlay)) overlay.annotate?.(pen, scene, this.details.shown);
  }
}
