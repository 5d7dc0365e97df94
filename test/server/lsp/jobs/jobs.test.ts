import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { hotspotKey } from "../../../../protocol/viewer-messages";
import { describeWith, program } from "../../../support/requirements";
import { exampleText, openExample, PREFERENCES, type JobClient } from "./job-client";

const DEF = exampleText("datapath.def");
const [FIRST_CELL, NAME, X, Y] = /- (\S+) \S+ \+ PLACED \( (\d+) (\d+) \) N ;/.exec(DEF)!;
const MOVE = { name: NAME, x: Number(X) + 40_000, y: Number(Y) + 36_000, orientation: 0 };
const MOVED_CELL = FIRST_CELL.replace(`${X} ${Y}`, `${MOVE.x} ${MOVE.y}`);
const MOVED_DEF = DEF.replace(FIRST_CELL, MOVED_CELL);

async function hotspotDiagnostics({ editor }: JobClient) {
  return (await editor.diagnostics()).filter(({ code }) => code === "hotspot" || code === "overflow");
}

async function savedRuns(client: JobClient, count: number) {
  await expect.poll(() => client.ask("savedRuns", {}), { timeout: 60_000 }).toHaveLength(count);
  return client.ask("savedRuns", {});
}

describe("an analysis", () => {
  test("streams to the viewer, marks the lines, and follows a dragged cell", async () => {
    const client = await openExample();
    const first = await client.run();
    expect(client.messages.some((sent) => sent.type === "progress" && sent.progress?.fraction)).toBe(true);
    expect(client.last("preview")!.preview.map!.name).toBe("congestion");
    const [top] = first.report.hotspots!;
    const marked = (await hotspotDiagnostics(client)).map(({ range }) => client.editor.text("top.def", range));
    expect(marked).toEqual(expect.arrayContaining([top.cells[0], top.nets[0]]));

    client.messages.length = 0;
    const { result } = await client.next("result", () => client.ask("moveCell", { cell: MOVE }));
    expect(client.editor.text()).toBe(MOVED_DEF);
    expect(client.last("moved")!.cells).toEqual([MOVE]);
    expect(client.last("design")).toBeUndefined();
    expect(client.last("outdated")).toEqual({ type: "outdated", outdated: true });
    expect(result!.report.routing!.wirelengthUm).toBeGreaterThan(first.report.routing!.wirelengthUm);
    await client.until(() => client.state?.result?.outdated === false);
    // The map comes first, and the hotspots say that they are outdated until they follow.
    const messages = async () => (await hotspotDiagnostics(client)).map(({ message }) => message).join();
    await expect.poll(messages, { timeout: 30_000 }).toMatch(/^Hotspot (?!.*Outdated)/);
  });

  test("is outdated while the text is broken, and holds again once that is undone", async () => {
    const client = await openExample();
    await client.run();
    client.messages.length = 0;
    const broken = FIRST_CELL.replace("PLACED", "PLAC");
    expect((await client.next("outdated", () => client.editor.replace(FIRST_CELL, broken))).outdated).toBe(true);
    expect((await client.next("outdated", () => client.editor.replace(broken, FIRST_CELL))).outdated).toBe(false);
    expect(client.last("result")).toBeUndefined();
    for (const { message } of await hotspotDiagnostics(client)) expect(message).not.toContain("Outdated");
  });

  test("refuses a second job, can be cancelled, and names a wrong option", async () => {
    const client = await openExample();
    const settings = { command: "analyze" };
    const running = client.ask("runJob", { settings });
    const second = client.ask("runJob", { settings });
    const cancelled = client.ask("cancelJob", {});
    await expect(second).rejects.toThrow("Analyze is still running");
    await cancelled;
    expect(await running).toEqual({ cancelled: true });
    await expect(client.run({ ...settings, options: { adjust: 7 } })).rejects.toThrow("The option adjust cannot be 7");
    expect(client.state!.job).toBeUndefined();
  });

  test("has hotspots that can be waived, exported and shown again as a report", async () => {
    const client = await openExample();
    const { editor } = client;
    const hotspots = (await client.run()).report.hotspots!;
    const key = hotspotKey(hotspots[0]);
    const count = (await hotspotDiagnostics(client)).length;
    expect((await client.next("waivers", () => client.ask("waive", { key, waived: true }))).keys).toEqual([key]);
    expect(await hotspotDiagnostics(client)).toHaveLength(count - 2);
    expect((await client.next("waivers", () => client.ask("waive", { key, waived: false }))).keys).toEqual([]);

    await expect(client.ask("exportResult", { format: "guide", path: editor.path("top.def") })).rejects.toThrow(
      "overwrite",
    );
    await client.ask("exportResult", { format: "outputs", path: editor.path("out") });
    await client.ask("exportResult", { format: "html", path: editor.path("a.html") });
    await client.ask("exportResult", { format: "lyrdb", path: editor.path("a.lyrdb") });
    expect(existsSync(editor.path("out/route.guide"))).toBe(true);
    expect(readFileSync(editor.path("a.html"), "utf8")).toContain("embedded-messages");

    await expect(client.ask("showReports", { paths: [editor.path("cells.lef")] })).rejects.toThrow("neither a report");
    const shown = await client.ask("showReports", { paths: [editor.path("a.lyrdb")] });
    expect(shown).toEqual({ entries: hotspots.length, shown: hotspots.length });
    const marker = await client.until(() => client.last("markers")?.markers.find(({ box }) => box));
    expect(marker.box!.x0).toBe(Math.round(hotspots[0].box[0] * 1000));
    expect((await client.next("markers", () => client.ask("showReports", { paths: [] }))).markers).toEqual([]);
  });
});

describe("saved runs", () => {
  test("are restored, compared, kept within their number, and refused when damaged", async () => {
    const client = await openExample();
    const { editor } = client;
    const preferences = { ...PREFERENCES, followEdits: false, runsKept: 2 };
    const first = await client.run({ command: "analyze" }, preferences);
    const [older] = await savedRuns(client, 1);
    await editor.replace(FIRST_CELL, MOVED_CELL);
    await client.run({ command: "analyze", options: { adjust: 0.4 } }, preferences);
    const [newer] = await savedRuns(client, 2);

    const versions = { before: { kind: "run", id: older.id }, after: { kind: "run", id: newer.id } } as const;
    expect(await client.ask("compare", versions)).toMatchObject({ summary: "1 cell moved" });
    const { figures } = await client.until(() => client.last("comparison")?.comparison);
    const overflow = figures.find(({ name }) => name.startsWith("Overflow"))!;
    expect(overflow.before).toBe(first.report.routing!.overflow);
    expect(overflow.after).toBeGreaterThan(overflow.before!);

    const restore = (id: string) => client.next("result", () => client.ask("restoreRun", { id, preferences }));
    expect((await restore(older.id)).result!.report).toEqual(first.report);
    expect(client.state).toMatchObject({ comparing: false, result: { outdated: true } });
    expect(await hotspotDiagnostics(client)).toEqual([]);
    await restore(newer.id);
    expect(client.state!.result!.outdated).toBe(false);
    expect(await hotspotDiagnostics(client)).not.toEqual([]);

    await client.run({ command: "route" }, preferences);
    await expect.poll(() => existsSync(editor.path(`runs/${older.id}.bin`)), { timeout: 60_000 }).toBe(false);
    truncateSync(editor.path(`runs/${newer.id}.bin`), 100);
    await expect(restore(newer.id)).rejects.toThrow("gone or damaged");
    const entry = editor.path(`runs/${newer.id}.json`);
    writeFileSync(entry, JSON.stringify({ ...JSON.parse(readFileSync(entry, "utf8")), version: 99 }));
    await expect(restore(newer.id)).rejects.toThrow("Another version");
  });
});

describeWith([program("git")], "comparing with git", () => {
  test("reads the last commit, and says so if there is no such revision", async () => {
    const client = await openExample();
    const git = (...words: string[]) =>
      execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.org", ...words], {
        cwd: client.editor.folder,
      });
    git("init", "--quiet");
    git("add", "top.def");
    git("commit", "--quiet", "-m", "Place");
    await client.editor.replace(FIRST_CELL, MOVED_CELL);
    const compare = (revision: string) =>
      client.ask("compare", { before: { kind: "git", revision }, after: { kind: "current" } });
    await expect(compare("nowhere")).rejects.toThrow(/^top.def cannot be read from git at nowhere: /);
    await compare("HEAD");
    const { moved, congestionChange } = await client.until(() => client.last("comparison")?.comparison);
    expect([[...moved.fromX], [...moved.fromY]]).toEqual([[Number(X)], [Number(Y)]]);
    expect(congestionChange!.values.some((value) => value > 0)).toBe(true);

    const ended = await client.next("comparison", () => client.editor.replace(MOVED_CELL, FIRST_CELL));
    expect(ended.comparison).toBeUndefined();
  });
});

describe("a compressed DEF", () => {
  test("gives its lines, and saves a dragged cell to a new file", async () => {
    const client = await openExample();
    const { editor } = client;
    editor.write("top.def.gz", gzipSync(DEF));
    await client.watch("top.def.gz");
    const lines = DEF.split("\n");
    const line = lines.findIndex((text) => text.includes(FIRST_CELL));
    expect(await client.ask("readLines", { first: line, count: 2 })).toEqual({
      text: lines.slice(line, line + 2).join("\n"),
      language: "def",
      lineCount: lines.length,
    });
    expect(await client.ask("findNames", { words: ["nothing", NAME] })).toMatchObject([
      null,
      { target: { kind: "component", name: NAME }, location: { line } },
    ]);

    expect((await client.next("moved", () => client.ask("moveCell", { cell: MOVE }))).cells).toEqual([MOVE]);
    const changes = readFileSync((await client.ask("writeProposal", {})).path, "utf8").split("\n");
    const changed = lines[line].replace(FIRST_CELL, MOVED_CELL);
    expect(changes.slice(3)).toEqual([`@@ -${line + 1},1 +${line + 1},1 @@`, `-${lines[line]}`, `+${changed}`, ""]);
    await expect(client.ask("applyProposal", { saveAs: editor.path("top.def.gz") })).rejects.toThrow("overwrite");
    await client.next("design", () => client.ask("applyProposal", { saveAs: editor.path("new.def.gz") }));
    expect(gunzipSync(readFileSync(editor.path("new.def.gz"))).toString()).toBe(MOVED_DEF);
    expect(gunzipSync(readFileSync(editor.path("top.def.gz"))).toString()).toBe(DEF);
  });
});

describe("libraries", () => {
  test("are offered with what they define, and a choice is kept in routelens.json", async () => {
    const client = await openExample();
    const { editor } = client;
    const choices = await client.ask("libraryChoices", {});
    expect(choices.find(({ path }) => path.endsWith("cells.lef"))).toMatchObject({
      chosen: true,
      description: expect.stringMatching(/^Defines \d+ cells that/),
    });
    await client.next("design", () => client.ask("chooseLibraries", { paths: [editor.path("technology.lef")] }));
    expect(JSON.parse(readFileSync(editor.path("routelens.json"), "utf8")).files).toEqual(["technology.lef"]);
    await expect(client.run()).rejects.toThrow(/top\.def:\d+: .*LEF/);
  });

  test("reach their browser again after each edit", async () => {
    const client = await openExample();
    await client.editor.open("cells.lef");
    await client.watch("cells.lef");
    const [size, height] = /SIZE \S+ BY (\S+) ;/.exec(exampleText("cells.lef"))!;
    const { design } = await client.next("design", () =>
      client.editor.replace(size, `SIZE 9 BY ${height} ;`, "cells.lef"),
    );
    expect(design.library.macros[0].widthDbu).toBe(9 * design.dbuPerMicron);
    expect(design.library.layers.length).toBeGreaterThan(0);
  });
});
