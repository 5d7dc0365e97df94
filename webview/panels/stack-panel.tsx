import type { JSX } from "preact";
import { formatNumber } from "../../server/design/wording";
import { changeScene } from "../actions";
import { fitIfFitted } from "../picture/navigation";
import type { State } from "../state";
import { changeText, figureText } from "./compare-panel";
import { Swatch, Table, type SceneProps } from "./parts";

export function StackPanel({ scene }: SceneProps): JSX.Element | null {
  const { result, theme, stackView, activeTier } = scene;
  const [stack, figures] = [result?.stack, result?.report.stack];
  const choose = (change: Partial<State>): void => {
    changeScene(change);
    fitIfFitted();
  };
  const rows = figures?.table.map(({ name, single, stacked }) => [
    name,
    figureText(single),
    figureText(stacked),
    changeText(single, stacked),
  ]);
  return (
    <div class="scrolling padded">
      {stack && (
        <p class="choosers">
          <select
            aria-label="Arrangement"
            value={stackView}
            onChange={(event) => choose({ stackView: event.currentTarget.value as State["stackView"] })}
          >
            <option value="beside">Side by side</option>
            <option value="overlaid">Overlaid</option>
            <option value="off">{stack.designs.length > 0 ? "The design as it is" : "As one picture"}</option>
          </select>
          {stackView !== "off" && (
            <select
              aria-label="Active side"
              value={activeTier}
              onChange={(event) => choose({ activeTier: Number(event.currentTarget.value) })}
            >
              {stack.tiers.map(({ title }, tier) => (
                <option value={tier}>{title}</option>
              ))}
            </select>
          )}
        </p>
      )}
      {figures && rows && (
        <Table
          label="Against the single-sided design"
          header={["", figures.columns.single, figures.columns.stacked, "Change"]}
          rows={rows}
        />
      )}
      {stack && stack.crossings.boxes.length > 0 && (
        <ul class="plain key">
          <li>
            <Swatch colour={theme.added} /> {stack.crossings.title}{" "}
            <span class="count">{formatNumber(stack.crossings.boxes.length)}</span>
          </li>
        </ul>
      )}
      {stack && stack.designs.length > 0 && <p class="quiet">Your files are unchanged. “Export…” writes the DEFs.</p>}
    </div>
  );
}
