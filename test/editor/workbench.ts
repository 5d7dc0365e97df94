/** What a user does in VS Code's window. */

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { Viewer } from "../support/viewer";

/** Long enough for a heavily loaded machine: only a failing test waits this out. */
export const PATIENCE_MS = 60_000;
const SETTINGS = ".vscode/settings.json";

export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {
    page.setDefaultTimeout(PATIENCE_MS);
  }

  async load(url: string): Promise<void> {
    await this.page.goto(url, { timeout: 2 * PATIENCE_MS });
    await this.page.locator(".explorer-folders-view").waitFor({ state: "attached", timeout: 2 * PATIENCE_MS });
  }

  /** Writes a file of the workspace, and gives its full path. */
  write(path: string, content: string | Uint8Array): string {
    const fullPath = join(this.folder, path);
    mkdirSync(dirname(fullPath), { recursive: true });
    writeFileSync(fullPath, content);
    return fullPath;
  }

  /** Opens a file of the workspace, at a one-based line and column if they are given. */
  async open(path: string, line?: number, column = 1): Promise<void> {
    await this.quickAccess(join(this.folder, path) + (line ? `:${line}:${column}` : ""), basename(path));
    await this.activeTab(basename(path)).waitFor();
  }

  /** Runs a command from the palette. */
  async command(title: string): Promise<void> {
    await this.quickAccess(`>${title}`, title);
  }

  /** Runs a method, such as "route: dgr", from the picker. An option's value is typed, or picked if it is one of a list. */
  async runJob(label: string, options: Record<string, string> = {}): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const choose = async (placeholder: string, text: string) => {
      await input.and(this.page.getByPlaceholder(placeholder)).fill(text);
      await this.pick(text);
    };
    await this.command("Run a Job");
    await choose("Choose a method", label);
    for (const [key, value] of Object.entries(options)) {
      await choose("Run, or choose", key);
      await this.page.locator(".quick-input-title", { hasText: key }).waitFor();
      await this.answer(key, value);
    }
    await input.and(this.page.getByPlaceholder("Run, or choose")).waitFor();
    await this.pick(/^\s*Run/);
  }

  /** Saves a screenshot in the folder that ROUTELENS_PICTURES names, if it names one, for a person to look at. */
  async keepPicture(name: string): Promise<void> {
    const folder = process.env.ROUTELENS_PICTURES;
    if (!folder) return;
    if ((await this.notifications().count()) > 0) await this.command("Clear All Notifications");
    await this.viewer.drawn();
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  /** Chooses a row of the open quick pick. */
  async pick(text: string | RegExp): Promise<void> {
    await this.pickRow(text).click();
  }

  pickRow(text: string | RegExp): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row:visible", { hasText: text }).first();
  }

  /** Answers the input box whose title or prompt holds `question`. */
  async answer(question: string, text: string): Promise<void> {
    await this.page.locator(".quick-input-widget:visible", { hasText: question }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Moves the cursor of the active text editor to a one-based place. */
  async goTo(line: number, column = 1): Promise<void> {
    await this.quickAccess(`:${line}:${column}`, `line ${line}`);
    await this.status(`Ln ${line}, Col`).waitFor();
  }

  activeTab(name: string): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  /** A line on show in any text editor. */
  line(text: string | RegExp): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text }).first();
  }

  lens(title: string): Locator {
    return this.page.locator(".codelens-decoration a:visible", { hasText: title }).first();
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item:visible", { hasText: text }).first();
  }

  notifications(text?: string | RegExp): Locator {
    return this.page.locator(".notifications-toasts .notification-list-item:visible", { hasText: text });
  }

  /** Opens the Problems panel narrowed to `filter`, and gives the rows of its diagnostics. */
  async problems(filter = ""): Promise<Locator> {
    await this.command("Focus Problems");
    await this.page.locator(".viewpane-filter input:visible").fill(filter);
    return this.page.locator(".markers-panel .monaco-list-row:has(.marker-message-line)", { hasText: filter });
  }

  /** The page of the layout viewer that is on show. */
  get viewer(): Viewer {
    return new Viewer(this.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame"));
  }

  /** A button above the active editor. */
  titleButton(name: string): Locator {
    return this.page.locator(`.editor-group-container.active .editor-actions [aria-label^="${name}"]`);
  }

  /** A row of the side bar. */
  row(text: string | RegExp): Locator {
    return this.page.locator(".sidebar .monaco-list-row", { hasText: text });
  }

  /** Chooses one of the quick fixes at the cursor. */
  async quickFix(title: string): Promise<void> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // The list does not open if the cursor or the diagnostics change meanwhile.
    await this.retrying(async () => {
      await this.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: 5000 });
    });
    // A sheet lies over the list until the pointer moves.
    await row.hover({ force: true });
    await row.click({ force: true });
  }

  /** Replaces the workspace's settings. They are saved from the editor, so that VS Code knows of them at once. */
  async configure(settings: object): Promise<void> {
    if (!existsSync(join(this.folder, SETTINGS))) this.write(SETTINGS, "");
    await this.open(SETTINGS);
    // The tab shows before its editor takes keys.
    await this.retrying(async () => {
      await this.page.keyboard.press("Control+A");
      await this.page.keyboard.press("Delete");
      await this.page.keyboard.insertText(JSON.stringify(settings));
      await this.page.locator(".tab.active.dirty").waitFor({ timeout: 3000 });
    });
    await this.page.keyboard.press("Control+S");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
    await this.command("View: Close Editor");
  }

  async trust(): Promise<void> {
    if ((await this.status("Restricted Mode").count()) === 0) return;
    await this.status("Restricted Mode").click();
    await this.page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust$/ }).click();
    await this.status("Restricted Mode").waitFor({ state: "detached" });
    await this.page.keyboard.press("Escape");
  }

  /** Leaves an empty window for the next test. Unsaved text is dropped. */
  async reset(): Promise<void> {
    await this.page.keyboard.press("Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    const unsaved = this.page.locator(".tabs-container .tab.dirty");
    for (let count; (count = await unsaved.count()) > 0;) {
      await unsaved.first().click();
      await this.command("Revert and Close Editor");
      await unsaved.nth(count - 1).waitFor({ state: "detached" });
    }
    if ((await tabs.count()) > 0) await this.command("Close All Editor Groups");
    await tabs.first().waitFor({ state: "detached" });
    if (await this.page.locator(".part.panel").isVisible()) await this.command("View: Toggle Panel Visibility");
    if ((await this.notifications().count()) > 0) await this.command("Clear All Notifications");
  }

  /** The list is asked for again until it has the row, since it does not follow commands and files that come late. */
  private async quickAccess(query: string, rowText: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    await this.retrying(async () => {
      await this.page.keyboard.press("F1");
      await input.fill(query, { timeout: 5000 });
      await this.pickRow(rowText).click({ timeout: 8000 });
    });
  }

  private async retrying(attempt: () => Promise<void>): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; ;) {
      try {
        return await attempt();
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }
}
