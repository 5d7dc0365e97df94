import { expect, test } from "vitest";
import type { Suite } from "../editor.test";
import { copyExample } from "../example";

export default ((ide) => {
  test("both sides of the wafer are shown beside each other, labelled as a stand-in, with their table", async () => {
    const { workbench } = ide();
    const { root: frame } = workbench.viewer;
    await workbench.open(copyExample(workbench, "sides"));
    await workbench.runJob("stack: back-partition");
    await workbench.notifications("no layers on the back of the wafer").waitFor();
    await workbench.command("Clear All Notifications");

    await workbench.runJob("stack: back-partition", { standIn: "thick" });
    await frame.getByRole("row", { name: /^Bridges 0 [1-9]/ }).waitFor();
    await frame.getByText("The library is a stand-in (back-bridges)").first().waitFor();
    expect(await frame.locator(".pane:visible").count()).toBe(2);
    await workbench.keepPicture("stack-sides");
    await frame.getByLabel("Arrangement").selectOption("overlaid");
    await frame.locator(".pane:visible").nth(1).waitFor({ state: "detached" });
  });

  test.each([
    ["two-die", { footprint: "0.6" }, /^Bonding terminals – [1-9]/],
    ["monolithic", {}, /^Nets on the freed tracks \(%\) – [1-9]/],
    ["back-pins", { standIn: "scaled" }, /^Masters swapped – [1-9]/],
  ])("%s runs from the picker", async (method, options, row) => {
    const { workbench } = ide();
    await workbench.open(copyExample(workbench, method));
    await workbench.runJob(`stack: ${method}`, options);
    await workbench.viewer.root.getByRole("row", { name: row }).waitFor();
    await workbench.keepPicture(`stack-${method}`);
  });
}) satisfies Suite;
