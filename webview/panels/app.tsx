import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { panes } from "../picture/panes";
import { listenToPointer } from "../picture/pointing";
import { sceneOf } from "../scene/scene";
import { store } from "../state";
import { useStore } from "../store";
import { Banners } from "./banners";
import { Inspector } from "./inspector";
import { Minimap } from "./minimap";
import { Prompt } from "./prompts";
import { StatusBar } from "./status-bar";
import { Tabs } from "./tabs";
import { Toolbar } from "./toolbar";

export function App(): JSX.Element {
  const state = useStore(store);
  const scene = sceneOf(state);
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!holder.current) return;
    panes.mount(holder.current);
    listenToPointer(holder.current);
  }, []);
  return (
    <div class="app">
      {scene && <Toolbar scene={scene} />}
      <Banners state={state} />
      <div class="body">
        <main class="stage">
          <div
            ref={holder}
            class="picture"
            role="application"
            aria-label="Layout. Press the question mark for the keys."
            tabIndex={0}
            data-measuring={state.measuring && ""}
          />
          {!scene && (
            <p class={`placeholder ${state.notice?.severity ?? ""}`} role="status">
              {state.notice?.text ?? "Loading…"}
            </p>
          )}
          {scene && <Minimap scene={scene} />}
          {scene && <Prompt scene={scene} />}
        </main>
        {scene && state.panelOpen && (
          <aside class="side">
            <Tabs scene={scene} />
            <Inspector scene={scene} />
          </aside>
        )}
      </div>
      {scene && <StatusBar scene={scene} />}
    </div>
  );
}
