import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { describeWith } from "../../support/requirements";
import { sharedData, sharedDesign } from "../../support/shared-data";
import type { Suite } from "../editor.test";

export default ((ide) => {
  describeWith([sharedData], "on a real design", () => {
    test("the user's launcher starts the worker, and a trusted workspace's does not", async () => {
      const { workbench, home } = ide();
      const [users, workspaces] = ["user's", "workspace's"].map((name) => {
        const path = workbench.write(`launcher/${name} launcher`, '#!/bin/sh\ntouch "$0.ran"\nexec "$@"\n');
        chmodSync(path, 0o755);
        return path;
      });
      mkdirSync(join(home, "data/Machine"), { recursive: true });
      const setOnMachine = (settings: object) =>
        writeFileSync(join(home, "data/Machine/settings.json"), JSON.stringify(settings));
      setOnMachine({ "routelens.compute.launcher": [users] });
      onTestFinished(() => setOnMachine({}));
      await workbench.trust();
      await workbench.configure({ "routelens.compute.launcher": [workspaces] });
      const { files, def } = sharedDesign("gcd_sky130hs");
      for (const file of files) workbench.write(`launcher/${basename(file)}`, readFileSync(file));
      await workbench.open(`launcher/${basename(def)}`);
      await workbench.lens("Analyze routability").click();
      await workbench.status(/no overflow, wire 14,\d{3} µm/).waitFor();
      expect([users, workspaces].map((path) => existsSync(`${path}.ran`))).toEqual([true, false]);
    });
  });
}) satisfies Suite;
