import type { JSX, TargetedKeyboardEvent } from "preact";
import { NONE } from "../../server/design/table";
import { problemsOf } from "../model/problems";
import type { Scene } from "../scene/scene";
import { store, type Tab } from "../state";
import { ComparePanel } from "./compare-panel";
import { LayerTree } from "./layer-tree";
import { LibraryPanel } from "./library-panel";
import { MapPanel } from "./map-panel";
import type { SceneProps } from "./parts";
import { ProblemList } from "./problem-list";
import { RunPanel } from "./run-panel";
import { StackPanel } from "./stack-panel";
import { TimingPanel } from "./timing-panel";

interface TabDefinition {
  title: string;
  present(scene: Scene): unknown;
  Panel(props: SceneProps): JSX.Element | null;
}

const TABS: Record<Tab, TabDefinition> = {
  compare: { title: "Compare", present: ({ comparison }) => comparison, Panel: ComparePanel },
  stack: { title: "Stack", present: ({ result }) => result?.stack ?? result?.report.stack, Panel: StackPanel },
  markers: {
    title: "Markers",
    present: (scene) => scene.result?.report.hotspots ?? problemsOf(scene).length,
    Panel: ProblemList,
  },
  timing: { title: "Timing", present: ({ result }) => result?.report.timing, Panel: TimingPanel },
  library: {
    title: "Library",
    present: ({ design, specimen }) => specimen ?? design.defFile === NONE,
    Panel: LibraryPanel,
  },
  layers: { title: "Layers", present: () => true, Panel: LayerTree },
  map: { title: "Map", present: ({ map }) => map, Panel: MapPanel },
  run: {
    title: "Run",
    present: ({ result, progress, specimen }) => !specimen && (result ?? progress),
    Panel: RunPanel,
  },
};

export function Tabs({ scene }: SceneProps): JSX.Element {
  const tabs = (Object.keys(TABS) as Tab[]).filter((tab) => TABS[tab].present(scene));
  const shown = tabs.includes(scene.tab) ? scene.tab : tabs[0];
  const { title, Panel } = TABS[shown];
  const step = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    const next = (tabs.indexOf(shown) + by + tabs.length) % tabs.length;
    store.update({ tab: tabs[next] });
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs">
      <div role="tablist" aria-label="Panels" onKeyDown={step}>
        {tabs.map((tab) => (
          <button
            key={tab}
            role="tab"
            aria-selected={tab === shown}
            tabIndex={tab === shown ? 0 : -1}
            onClick={() => store.update({ tab })}
          >
            {TABS[tab].title}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-label={title}>
        <Panel scene={scene} />
      </div>
    </div>
  );
}
