/** The built viewer in a page whose host is the test. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { pack, unpack } from "../../protocol/packing";
import { designForViewer, type HostMessage, type ViewerMessage } from "../../protocol/viewer-messages";
import { viewerPageHtml } from "../../protocol/viewer-page";
import type { Design } from "../../server/design/design";
import { ROOT } from "./shared-data";
import { Viewer } from "./viewer";

/** Never looked up: the test answers for it. */
const ADDRESS = "http://viewer.invalid/";

/** As VS Code's, but that messages wait in a list. */
const EDITOR_API = `
  window.outbox = [];
  if (location.search) sessionStorage.clear();
  window.acquireVsCodeApi = () => ({
    postMessage: (bytes) => outbox.push(bytes),
    getState: () => JSON.parse(sessionStorage.state ?? "null"),
    setState: (state) => (sessionStorage.state = JSON.stringify(state)),
  });`;

/** The browser ends a page that is sent one very long text. */
const PIECE_BYTES = 2 ** 24;

interface HostWindow {
  outbox: Uint8Array[];
  staged: Uint8Array;
}

export class HostedViewer extends Viewer {
  /** Exceptions and console errors, breaches of the content security policy among them. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {
    super(page);
    page.on("pageerror", (error) => this.faults.push(String(error.stack)));
    page.on("console", (message) => {
      if (message.type() === "error" || /GL_INVALID|INVALID_/.test(message.text())) this.faults.push(message.text());
    });
  }

  static async open(page: Page) {
    const [script, style] = ["js", "css"].map((type) => readFileSync(join(ROOT, `dist/viewer.${type}`), "utf8"));
    const body = viewerPageHtml({ title: "Layout", nonce: "test", bundle: { script, style }, identity: "a design" });
    const viewer = new HostedViewer(page);
    await page.route(`${ADDRESS}**`, (route) => route.fulfill({ body, contentType: "text/html" }));
    await page.addInitScript(EDITOR_API);
    await viewer.restart();
    return viewer;
  }

  /** A fresh viewer that remembers nothing. It costs far less than another page. */
  async restart() {
    await this.page.mouse.move(0, 0);
    await this.page.goto(`${ADDRESS}?fresh`);
    await this.page.evaluate(() => history.replaceState(null, "", "/"));
  }

  async show(design: Design, ...more: HostMessage[]) {
    await this.send({ type: "design", design: designForViewer(design) }, ...more);
    await this.drawn();
  }

  async send(...messages: HostMessage[]) {
    for (const message of messages) {
      await this.stage(pack(message));
      await this.page.evaluate(() => {
        dispatchEvent(new MessageEvent("message", { data: (window as unknown as HostWindow).staged }));
      });
    }
  }

  /** Puts a packed message in the page as `staged`, without delivering it. */
  async stage(packed: Uint8Array) {
    await this.page.evaluate(
      (length) => void ((window as unknown as HostWindow).staged = new Uint8Array(length)),
      packed.length,
    );
    for (let start = 0; start < packed.length; start += PIECE_BYTES) {
      const base64 = Buffer.from(packed.subarray(start, start + PIECE_BYTES)).toString("base64");
      await this.page.evaluate(
        ({ base64, start }) => {
          const [text, bytes] = [atob(base64), (window as unknown as HostWindow).staged];
          for (let at = 0; at < text.length; at++) bytes[start + at] = text.charCodeAt(at);
        },
        { base64, start },
      );
    }
  }

  /** What the viewer has said since this was last asked. */
  async said(): Promise<ViewerMessage[]> {
    const packed = await this.page.evaluate(() => (window as unknown as HostWindow).outbox.splice(0));
    return packed.map((bytes) => unpack(bytes));
  }
}
