/** One picture, or one for each tier of a stack: beside each other with one camera, or one over the other. */

import { createBox } from "../../server/design/geometry";
import { changeScene } from "../actions";
import { picturedTiers } from "../model/tiers";
import { camera, store } from "../state";
import { resizeView } from "./navigation";
import { Picture } from "./picture";
import type { Point } from "./view";

/** Of the upper of two dies that are overlaid. */
const OVERLAID_OPACITY = 0.6;
const GAP_PIXELS = 2;

class Panes {
  private holder?: HTMLElement;
  /** The second is made when it is first needed, since it takes a context of its own. */
  private readonly pictures: Picture[] = [];
  private corners: Point[] = [];
  private arranged = "";

  mount(holder: HTMLElement): void {
    this.holder = holder;
    new ResizeObserver(this.arrange).observe(holder);
    store.subscribe(this.arrange);
    this.arrange();
  }

  /** The picture that the panels, the keys and the selection belong to. */
  get active(): Picture {
    return this.pictures[Math.max(0, picturedTiers(store.value).indexOf(store.value.activeTier))];
  }

  /** The pane that a point of the holder lies in. */
  paneAt({ x, y }: Point): number {
    const isApart = this.corners.length > 1 && store.value.stackView === "beside";
    return Number(isApart && x >= this.corners[1].x && y >= this.corners[1].y);
  }

  inPane({ x, y }: Point, pane: number): Point {
    const corner = this.corners[pane] ?? { x: 0, y: 0 };
    return { x: x - corner.x, y: y - corner.y };
  }

  activate(pane: number): void {
    const isApart = this.corners.length > 1 && store.value.stackView === "beside";
    if (isApart && pane !== store.value.activeTier) changeScene({ activeTier: pane });
  }

  /** All that is on show as one canvas, complete and up to date. */
  snapshot(): HTMLCanvasElement {
    const parts = this.corners.map((corner, pane) => ({
      corner,
      picture: this.pictures[pane],
      canvas: this.pictures[pane].snapshot(),
    }));
    const [{ corner: last, canvas }] = parts.slice(-1);
    const [width, height] = [last.x * devicePixelRatio + canvas.width, last.y * devicePixelRatio + canvas.height];
    const joined = Object.assign(document.createElement("canvas"), { width, height });
    const context = joined.getContext("2d") as CanvasRenderingContext2D;
    for (const { corner, picture, canvas: own } of parts.sort(
      (a, b) => Number(a.picture === this.active) - Number(b.picture === this.active),
    )) {
      context.globalAlpha = Number(picture.element.style.opacity);
      context.drawImage(own, corner.x * devicePixelRatio, corner.y * devicePixelRatio);
    }
    return joined;
  }

  private readonly arrange = (): void => {
    const { holder, pictures } = this;
    const { stackView, activeTier } = store.value;
    const tiers = picturedTiers(store.value);
    // A hidden tab has no size, and the view must be the same when it returns.
    const [wholeWidth, wholeHeight] = [holder?.clientWidth ?? 0, holder?.clientHeight ?? 0];
    const key = [tiers, stackView, activeTier, wholeWidth, wholeHeight].join();
    if (!holder || key === this.arranged) return;
    this.arranged = key;
    const isApart = tiers.length > 1 && stackView === "beside";
    const { x0, y0, x1, y1 } = store.value.design?.die ?? createBox();
    const isWide = wholeWidth * (y1 - y0) >= wholeHeight * (x1 - x0);
    const half = (length: number, isSplit: boolean): number =>
      isApart && isSplit ? (length - GAP_PIXELS) >> 1 : length;
    const [width, height] = [half(wholeWidth, isWide), half(wholeHeight, !isWide)];
    this.corners = tiers.map((_, pane) => ({ x: pane * (wholeWidth - width), y: pane * (wholeHeight - height) }));
    while (pictures.length < tiers.length) pictures.push(new Picture(holder));
    pictures.forEach((picture, pane) => {
      picture.show(tiers.at(pane));
      const { x, y } = this.corners[pane] ?? this.corners[0];
      const isOver = !isApart && tiers.length > 1 && tiers[pane] === activeTier;
      const box = { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` };
      Object.assign(picture.element.style, { ...box, zIndex: Number(isOver), opacity: isOver ? OVERLAID_OPACITY : 1 });
    });
    const { width: oldWidth, height: oldHeight } = camera.value;
    if (width > 0 && height > 0 && (width !== oldWidth || height !== oldHeight)) resizeView(width, height);
  };
}

export const panes = new Panes();
