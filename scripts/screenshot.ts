/** Makes the pictures of the docs: the example, analysed and stacked in real VS Code. It needs what the tests in test/editor need. */

import { cpSync } from "node:fs";
import { join } from "node:path";
import { Ide } from "../test/editor/ide";
import { ROOT } from "../test/support/shared-data";

const PICTURE = join(ROOT, "docs/images/analyze.png");
const STACK_PICTURE = join(ROOT, "docs/images/stack.png");
const SETTINGS = {
  "workbench.colorTheme": "Default Dark Modern",
  "window.commandCenter": false,
  "workbench.layoutControl.enabled": false,
  "breadcrumbs.enabled": false,
  "editor.fontSize": 13,
  "security.workspace.trust.enabled": false,
};

async function main(): Promise<void> {
  const ide = new Ide();
  try {
    cpSync(join(ROOT, "examples/datapath"), ide.folder, { recursive: true });
    const workbench = await ide.start({ settings: SETTINGS, viewport: { width: 1600, height: 1000 } });
    const { page, viewer } = workbench;
    await workbench.open("datapath.def");
    await page.keyboard.press("Control+B");
    await workbench.lens("Analyze routability").click();
    await viewer.problems.first().click();
    await workbench.problems();
    await viewer.press("f");
    await viewer.drawn();
    await workbench.status("on the CPU").waitFor({ state: "detached" });
    await page.mouse.move(0, 0);
    await page.screenshot({ path: PICTURE });

    await workbench.command("View: Toggle Panel Visibility");
    await workbench.runJob("stack: back-pins", { standIn: "scaled" });
    await viewer.root.getByLabel("Arrangement").waitFor();
    await workbench.command("Clear All Notifications");
    await page.locator(".tab", { hasText: "Layout" }).click();
    await workbench.command("View: Toggle Maximize Editor Group");
    await viewer.drawn();
    await page.locator("iframe.webview.ready:visible").screenshot({ path: STACK_PICTURE });
    console.log(`Wrote ${PICTURE} and ${STACK_PICTURE}`);
  } finally {
    await ide.stop();
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
