import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureRoutelens, printTable, type Section } from "../harness";
import { peerCase, unzipped } from "../routing";
import { runTritonRoute } from "../tritonroute";

/**
 * With a stride, the stress of the section `routability` is made real for TritonRoute: only one track in so many stays
 * in the DEF, and `adjust` is the rest of that stress. Without one it has all the tracks, and only the placer is told.
 */
const CASES: Record<string, { design: string; adjust: number; stride?: number; layers?: string }> = {
  pll: { design: "digital_pll_sky130hd_3metal", adjust: 0.2, stride: 2, layers: "met1:met2" },
  gcd: { design: "gcd_nangate45_grt", adjust: 0.25, stride: 3, layers: "metal2:metal3" },
  dma: { design: "wb_dma_a2a_3metal", adjust: 0.2, stride: 4, layers: "metal2:metal3" },
  "spi-all": { design: "spi_master_sky130hd", adjust: 0.65 },
  "protect-all": { design: "mgmt_protect_sky130hd_4metal", adjust: 0.4 },
  "dma-all": { design: "wb_dma_a2a_3metal", adjust: 0.8 },
  "pll-all": { design: "digital_pll_sky130hd", adjust: 0.7 },
};
const LAST_ITERATION = 1;

function thinned(def: string, stride: number) {
  return def.replace(
    /^(TRACKS \S+ \S+) DO (\d+) STEP (\d+)/gm,
    (_, start, count, step) => `${start} DO ${Math.ceil(count / stride)} STEP ${stride * step}`,
  );
}

export default {
  summary: "TritonRoute's violations after placing for wirelength and with auto; needs --peer tritonroute=PATH",
  run(bench) {
    const program = bench.peer("tritonroute");
    if (!program) return console.log("Skipped: no local TritonRoute was named.");
    const [out, def] = [join(bench.scratch, "out"), join(bench.scratch, "out/placed.def")];
    const rows = bench.designs(Object.keys(CASES)).map((name) => {
      const { design, adjust, stride, layers } = CASES[name];
      const own = peerCase(design);
      const given = unzipped(bench, own.files[1], "given.def");
      writeFileSync(given, thinned(readFileSync(given, "latin1"), stride ?? 1), "latin1");
      const stress = ["--adjust", `${adjust}`, ...(layers ? ["--layers", layers] : [])];
      const gcell = ["--gcell", `${own.record.gcellDbu}`];
      const [placing, routing] = stride ? [0, 1].map(() => [...stress, ...gcell]) : [stress, gcell];
      const [plain, auto] = ["wirelength", "auto"].map((method) => {
        measureRoutelens(["place", own.files[0], given, "--method", method, ...placing], out);
        measureRoutelens(["route", own.files[0], def, ...routing], out);
        return runTritonRoute(bench, program, own, {
          def,
          guide: join(out, "route.guide"),
          lastIteration: LAST_ITERATION,
        });
      });
      return {
        design,
        "its tracks": stride ? `1 in ${stride}` : "all",
        "held back, %": 100 * adjust,
        "`wirelength`": plain.markers,
        "`auto`": auto.markers,
        ratio: auto.markers / plain.markers,
        "its wire": auto.wirelengthUm / plain.wirelengthUm,
      };
    });
    printTable("Violations after two iterations", rows);
  },
} satisfies Section;
