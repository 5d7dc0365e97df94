/** Real VS Code with the packaged extension installed: code-server on a free loopback port, driven from Chromium. */

import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Browser } from "playwright-core";
import { launchBrowser } from "../support/browser";
import { program } from "../support/program";
import { ROOT } from "../support/shared-data";
import { Workbench } from "./workbench";

const IDE_MODULES = join(ROOT, ".ide/node_modules");
const CODE_SERVER = [join(IDE_MODULES, "../node/bin/node"), join(IDE_MODULES, "code-server/out/node/entry.js")];

export const browserProgram = program("chromium");
export const ideRequirements = [
  browserProgram,
  { name: "Linux on x64", present: process.platform === "linux" && process.arch === "x64" },
];

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editorLargeFileConfirmation": 1024,
  "workbench.editor.enablePreviewFromQuickOpen": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.reduceMotion": "on",
  "workbench.tips.enabled": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.untrustedFiles": "open",
  "files.simpleDialog.enable": true,
  "workbench.editor.useModal": "off",
  "git.enabled": false,
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "terminal.integrated.gpuAcceleration": "off",
  "window.dialogStyle": "custom",
};

export interface IdeOptions {
  settings?: Record<string, unknown>;
  viewport?: { width: number; height: number };
  /** For VS Code and all that it starts. */
  environment?: Record<string, string>;
  /** Pack a Node as a release does. It costs some seconds. */
  carryNode?: boolean;
}

export class Ide {
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), "routelens-ide-")));
  /** The workspace folder: empty at first, and not trusted. */
  readonly folder = join(this.home, "chip");
  workbench!: Workbench;
  private server?: ChildProcess;
  private browser?: Browser;

  /** Packages `dist/` as it is. Call `stop` also when this fails. */
  async start({ settings, viewport, environment, carryNode }: IdeOptions = {}): Promise<Workbench> {
    mkdirSync(this.folder, { recursive: true });
    mkdirSync(join(this.home, "data/User"), { recursive: true });
    writeFileSync(join(this.home, "data/User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    const env = {
      ...process.env,
      HOME: this.home,
      XDG_CONFIG_HOME: this.home,
      XDG_DATA_HOME: this.home,
      XDG_RUNTIME_DIR: this.home,
      TMPDIR: this.home,
      EXTENSIONS_GALLERY: "{}",
      ...environment,
    };
    const [node, ...server] = [...CODE_SERVER, "--user-data-dir", join(this.home, "data")];
    server.push("--extensions-dir", join(this.home, "extensions"));
    const vsix = join(this.home, "routelens.vsix");
    const run = promisify(execFile);
    const nodeChoice = carryNode ? [] : ["--no-node"];
    await run("sh", [join(ROOT, "scripts/install-ide.sh")], { maxBuffer: 2 ** 26 });
    await run(process.execPath, ["--import", "tsx", "scripts/package.ts", "--out", vsix, ...nodeChoice], { cwd: ROOT });
    await run(node, [...server, "--install-extension", vsix], { env });

    const switches = ["telemetry", "update-check", "proxy"].map((name) => `--disable-${name}`);
    server.push("--bind-addr", "127.0.0.1:0", "--auth", "none", ...switches);
    this.server = spawn(node, server, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    const [address, browser] = await Promise.all([
      addressOf(this.server),
      launchBrowser().then((launched) => (this.browser = launched)),
    ]);
    const page = await browser.newPage({ viewport: viewport ?? { width: 1400, height: 850 } });
    this.workbench = new Workbench(page, this.folder);
    await this.workbench.load(`${address}?folder=${this.folder}`);
    return this.workbench;
  }

  /** The server leads a process group, which holds the extension host, the language server and its workers. */
  get processGroup(): number {
    return this.server!.pid!;
  }

  /** The compute workers that this VS Code has started. */
  workerIds(): number[] {
    const read = (id: string, file: string): string => {
      try {
        return readFileSync(`/proc/${id}/${file}`, "utf8");
      } catch {
        return "";
      }
    };
    const isWorker = (id: string) =>
      read(id, "stat").split(") ")[1]?.split(" ")[2] === String(this.processGroup) &&
      /dist\/worker[\w-]*\.js/.test(read(id, "cmdline"));
    return readdirSync("/proc")
      .filter((id) => /^\d+$/.test(id) && isWorker(id))
      .map(Number);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null) {
      process.kill(-this.processGroup, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer) => {
      log += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout!.on("data", read);
    server.stderr!.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended before it listened:\n${log}`)));
  });
}
