/** The built viewer in Chromium. One browser serves all suites, since starting it costs more than any test. */

import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser";
import { HostedViewer } from "../support/hosted-viewer";
import { program } from "../support/program";
import { describeWith } from "../support/requirements";
import { fixtureDesign, WINDOW } from "./fixture";
import { drawing } from "./suites/drawing";
import { results } from "./suites/results";
import { sharing } from "./suites/sharing";
import { stack } from "./suites/stack";
import { textLinks } from "./suites/text-links";
import { tools } from "./suites/tools";

export interface Session {
  browser(): Browser;
  /** A fresh viewer. Any error in it, or breach of its policy, fails the test. */
  blank(): Promise<HostedViewer>;
  /** The same, showing the fixture and then these messages. */
  open(...messages: Parameters<HostedViewer["send"]>): Promise<HostedViewer>;
}

describeWith([program("chromium")], "the viewer", () => {
  let browser: Browser;
  let viewer: HostedViewer | undefined;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  const session: Session = {
    browser: () => browser,
    async blank() {
      if (viewer) await viewer.restart();
      else viewer = await HostedViewer.open(await browser.newPage({ viewport: WINDOW, colorScheme: "dark" }));
      const { faults } = viewer;
      onTestFinished(() => expect(faults.splice(0)).toEqual([]));
      expect(await viewer.said()).toEqual([{ type: "ready" }]);
      return viewer;
    },
    async open(...messages) {
      const fresh = await session.blank();
      await fresh.show(fixtureDesign(), ...messages);
      return fresh;
    },
  };
  for (const suite of [drawing, tools, results, textLinks, sharing, stack]) suite(session);
});
