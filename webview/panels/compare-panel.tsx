import type { JSX } from "preact";
import { formatNumber } from "../../server/design/wording";
import { valueText } from "../model/units";
import { DIFFERENCES } from "../overlays/comparison";
import { HostButton } from "./banners";
import { ThingLink } from "./links";
import { Facts, Section, Swatch, Table, type SceneProps } from "./parts";

export function ComparePanel({ scene }: SceneProps): JSX.Element | null {
  const { comparison, theme, design } = scene;
  if (!comparison) return null;
  const { beforeLabel, afterLabel, figures, moved, changedNets, removedComponents, removedNets } = comparison;
  const rows = figures.map(({ name, before, after }) => [
    name,
    figureText(before),
    figureText(after),
    changeText(before, after),
  ]);
  const links = (title: string, kind: "component" | "net", indices: Int32Array): JSX.Element => {
    const { count } = kind === "net" ? design.nets : design.components;
    const items = [...indices.filter((index) => index < count)];
    return (
      <Section title={title} items={items} show={(index) => <ThingLink scene={scene} thing={{ kind, index }} />} />
    );
  };
  return (
    <div class="scrolling padded">
      <Facts
        facts={[
          ["Before", beforeLabel],
          ["After", afterLabel],
        ]}
      />
      <Table label="Figures" header={["", "Before", "After", "Change"]} rows={rows} />
      <ul class="plain key">
        {DIFFERENCES.map(({ title, colour, count }) => (
          <li>
            <Swatch colour={theme[colour]} /> {title} <span class="count">{formatNumber(count(comparison))}</span>
          </li>
        ))}
      </ul>
      {!scene.result?.comparison && <HostButton command="stopComparing" title="Stop comparing" />}
      {links("Moved cells", "component", moved.component)}
      {links("Resized cells", "component", comparison.resizedComponents)}
      {links("Added cells", "component", comparison.addedComponents)}
      <Section title="Removed cells" items={removedComponents} show={({ name }) => name} />
      {links("Changed nets", "net", changedNets)}
      <Section title="Removed nets" items={removedNets} show={(name) => name} />
    </div>
  );
}

export function figureText(value: number | undefined): string {
  return value === undefined ? "–" : valueText(value);
}

export function changeText(before: number | undefined, after: number | undefined): string {
  if (before === undefined || after === undefined) return "–";
  if (before === after) return "0";
  const size = Math.abs(after - before);
  const text = before === 0 ? valueText(size) : `${Number(((100 * size) / Math.abs(before)).toPrecision(2))}%`;
  return `${after > before ? "+" : "−"}${text}`;
}
