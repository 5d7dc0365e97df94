import { expect, test } from "vitest";
import { applyEdits } from "../../../server/design/text-edits";
import { wiringEdits } from "../../../server/design/def/wiring-edits";
import { JobMonitor } from "../../../server/jobs/job-monitor";
import { runJob } from "../../../server/jobs/run-job";
import { derivedDesign } from "../../../server/stand-in/derived-design";
import { BLOCK_LEF, blockDef } from "../../server/detail/block";
import { designOf } from "../../support/load";
import { defWith, TINY_LEF } from "../../support/tiny-library";
import type { Suite } from "../editor.test";
import { copyExample, lineOf } from "../example";
import type { Workbench } from "../workbench";

const block = () => designOf({ "top.def": blockDef("", 4, 6), "top.lef": BLOCK_LEF });

async function openTexts(
  workbench: Workbench,
  folder: string,
  def: string | Uint8Array,
  lef: string | Uint8Array,
  line?: number,
  column?: number,
) {
  workbench.write(`${folder}/top.lef`, lef);
  workbench.write(`${folder}/top.def`, def);
  await workbench.open(`${folder}/top.def`, line, column);
}

async function expectLayer(workbench: Workbench, title: string, picture: string) {
  const { viewer } = workbench;
  await viewer.banners.getByText("is a proposal").waitFor();
  await viewer.openTab("Layers");
  await viewer.root.getByRole("tabpanel").getByText(title, { exact: true }).waitFor();
  await workbench.keepPicture(picture);
}

export default ((ide) => {
  test("concurrent-access shows its reserved intervals", async () => {
    const { workbench } = ide();
    await openTexts(workbench, "intervals", blockDef("", 4, 6), BLOCK_LEF);
    await workbench.runJob("detail: concurrent-access");
    await expectLayer(workbench, "Reserved intervals", "concurrent-access");
  });

  test("vertical-m1 shows its aligned pins, labelled as on a stand-in", async () => {
    const { workbench } = ide();
    const [def, lef] = derivedDesign(block(), "closed-m1", {}).sources;
    await openTexts(workbench, "aligned", def.bytes, lef.bytes);
    await workbench.runJob("refine: vertical-m1", { windows: "12x3:2:0" });
    await expectLayer(workbench, "Aligned pins", "vertical-m1");
    expect(await workbench.viewer.banners.textContent()).toContain("stand-in (closed-m1)");
  });

  test("local-loops shows its loops", async () => {
    const { workbench } = ide();
    const design = block();
    const job = await runJob(design, { command: "detail", backend: "cpu", threads: 1 }, new JobMonitor());
    job.close();
    await openTexts(
      workbench,
      "loops",
      applyEdits(design.sources[0].bytes, wiringEdits(design, job.result.wiring!)),
      BLOCK_LEF,
    );
    await workbench.runJob("refine: local-loops");
    await expectLayer(workbench, "Added loops", "local-loops");
  });

  test("in-route is the quick fix for neighbours whose pins clash", async () => {
    const { workbench } = ide();
    const pin = (name: string, direction: string, x: number) =>
      `PIN ${name} DIRECTION ${direction} ; PORT LAYER m1 ; RECT ${x + 0.005} 0.4 ${x + 0.095} 0.49 ; END END ${name}`;
    const lef = TINY_LEF.replace(
      "END LIBRARY",
      `MACRO EDGE CLASS CORE ; SIZE 0.6 BY 1 ; SITE core ;\n${pin("L", "INPUT", 0)}\n${pin("R", "OUTPUT", 0.5)}\nEND EDGE\nEND LIBRARY`,
    );
    const def = defWith(`DIEAREA ( 0 0 ) ( 4000 3000 ) ;
ROW r core 0 1000 N DO 20 BY 1 STEP 200 0 ;
COMPONENTS 2 ;
- a EDGE + PLACED ( 1000 1000 ) N ;
- b EDGE + PLACED ( 1600 1000 ) N ;
END COMPONENTS
NETS 2 ; - x ( a R ) ( b R ) ; - y ( a L ) ( b L ) ; END NETS`);
    await openTexts(workbench, "neighbours", def, lef, lineOf("- b EDGE", def), 15);
    const clash = (await workbench.problems("is so close to")).first();
    await clash.dblclick();
    await workbench.quickFix("Shift cells until their pins can be reached");
    await workbench.viewer.banners.getByText("is a proposal").waitFor();
    await workbench.keepPicture("in-route");
    await workbench.viewer.button("Apply").click();
    await clash.waitFor({ state: "detached" });
  });

  test("a routability method of the placer runs from the picker, and is a proposal", async () => {
    const { workbench } = ide();
    await workbench.open(copyExample(workbench, "ruplace"));
    await workbench.runJob("place: ruplace");
    await workbench.viewer.banners.getByText("is a proposal").waitFor();
    await workbench.keepPicture("ruplace");
  });
}) satisfies Suite;
