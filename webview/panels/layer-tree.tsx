/** The layers and the kinds of object, each to show, to hide or to see alone. */

import type { JSX, TargetedKeyboardEvent } from "preact";
import { formatNumber } from "../../server/design/wording";
import { COMMANDS } from "../commands";
import { hierarchyOf } from "../model/hierarchy";
import { isLayerShown, isOverlayShown, layerId } from "../model/visibility";
import { OVERLAYS } from "../overlays";
import type { Scene } from "../scene/scene";
import { store, type Choices } from "../state";
import { layerColour } from "../theme";
import { Swatch, type SceneProps } from "./parts";

interface Leaf {
  id: string;
  title: string;
  shown: boolean;
  colour?: string;
}

interface BranchProps {
  title: string;
  list: keyof Choices["solo"];
  leaves: Leaf[];
  closed?: boolean;
}

const BRANCHES = ["Instances", "Routing", "Floorplan", "Results"] as const;

export function LayerTree({ scene }: SceneProps): JSX.Element {
  const overlays = OVERLAYS.filter((overlay) => overlay.present?.(scene) ?? true);
  return (
    <div class="scrolling tree" onKeyDown={moveFocus}>
      <Branch title="Layers" list="layers" leaves={layerLeaves(scene, true)} />
      <Branch title="Other layers" list="layers" leaves={layerLeaves(scene, false)} closed />
      {BRANCHES.map((branch) => {
        const leaves = overlays
          .filter((overlay) => overlay.branch === branch)
          .map((overlay) => ({ id: overlay.id, title: overlay.title ?? "", shown: isOverlayShown(scene, overlay) }));
        return <Branch title={branch} list="objects" leaves={leaves} />;
      })}
      {!scene.specimen && <HierarchyKey scene={scene} />}
    </div>
  );
}

function layerLeaves(scene: Scene, conducting: boolean): Leaf[] {
  const { library } = scene.design;
  return library.layers.flatMap((layer, index) => {
    if ((layer.type === "routing" || layer.type === "cut") !== conducting) return [];
    if (scene.tierLayers && !scene.tierLayers.includes(index)) return [];
    const colour = layerColour(scene.theme, library, index);
    return { id: layerId(layer), title: layer.name, shown: isLayerShown(scene, index), colour };
  });
}

function Branch({ title, list, leaves, closed }: BranchProps): JSX.Element | null {
  if (leaves.length === 0) return null;
  const { solo, visibility } = store.value;
  const show = (chosen: Leaf[], shown: boolean): void => {
    const change = Object.fromEntries(chosen.map(({ id }) => [id, shown]));
    store.update({ visibility: { ...visibility, ...change }, solo: { ...solo, [list]: undefined } });
  };
  const allShown = leaves.every(({ shown }) => shown);
  return (
    <details open={!closed}>
      <summary>
        <input
          type="checkbox"
          aria-label={`All of ${title}`}
          checked={allShown}
          indeterminate={!allShown && leaves.some(({ shown }) => shown)}
          onChange={() => show(leaves, !allShown)}
        />
        {title}
      </summary>
      {leaves.map((leaf) => (
        <div class="leaf" key={leaf.id}>
          <label>
            <input type="checkbox" checked={leaf.shown} onChange={() => show([leaf], !leaf.shown)} />
            {leaf.colour && <Swatch colour={leaf.colour} />}
            <span class="text">{leaf.title}</span>
          </label>
          <button
            class="solo"
            aria-label={`Show only ${leaf.title}`}
            aria-pressed={solo[list] === leaf.id}
            onClick={() => store.update({ solo: { ...solo, [list]: solo[list] === leaf.id ? undefined : leaf.id } })}
          >
            solo
          </button>
        </div>
      ))}
    </details>
  );
}

function HierarchyKey({ scene: { colourByHierarchy, design, theme } }: SceneProps): JSX.Element {
  const modules = colourByHierarchy ? hierarchyOf(design).modules : undefined;
  return (
    <section class="hierarchy" aria-label="Modules">
      <label>
        <input type="checkbox" checked={colourByHierarchy} onChange={COMMANDS.hierarchy.run} />
        {COMMANDS.hierarchy.title}
      </label>
      {modules?.length === 0 && <p class="quiet">The instance names show no hierarchy.</p>}
      {modules?.map(({ name, cellCount }, index) => (
        <div class="leaf" title={name}>
          <Swatch colour={theme.hues[index]} />
          <span class="text">{name}</span>
          <span class="count">{formatNumber(cellCount)}</span>
        </div>
      ))}
    </section>
  );
}

function moveFocus(event: TargetedKeyboardEvent<HTMLElement>): void {
  const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!by) return;
  const boxes = [...event.currentTarget.querySelectorAll("input")].filter((box) => box.checkVisibility());
  const row = (event.target as HTMLElement).closest(".leaf, summary, label");
  boxes[boxes.findIndex((box) => row?.contains(box)) + by]?.focus();
  event.preventDefault();
}
