/** The commands that run as jobs. It loads no engine and no schema, so the command line starts at once. */

export interface JobCommand {
  summary: string;
  /** Whether the command line runs the checks of `routelens check` first, or the codes of those that it runs. */
  runsChecks?: boolean | string[];
  /** It takes the options of `analyze`, and in the editor starts from the last analysis and leaves that standing. */
  buildsOnAnalysis?: boolean;
  /** Of those options it takes only the layers and capacities. */
  takesOnlyProblem?: boolean;
  /** Command-line flags that stand for an option of the command's methods. */
  flags: { flag: string; option: string; description: string }[];
}

const ROUTING_FLAGS = [
  { flag: "--layers <low:high>", option: "layers", description: "the layers that may carry wires" },
  { flag: "--adjust <fraction>", option: "adjust", description: "the share of capacity that is held back" },
  { flag: "--gcell <dbu>", option: "gcellDbu", description: "the side of a GCell, in database units" },
];

/** A shape whose via, layer or cell is unknown is missing from the geometry, so that is told too. */
const LEGALITY_CODES = [
  "not-legalized",
  "off-site",
  "outside-core",
  "outside-die",
  "outside-fence",
  "overlap",
  "unknown-name",
  "unplaced",
  "wrong-orientation",
];

export const JOB_COMMANDS = {
  analyze: {
    summary: "check, route, and explain the hotspots; writes maps and route.guide",
    runsChecks: true,
    flags: ROUTING_FLAGS,
  },
  route: { summary: "global routing; writes route.guide", flags: ROUTING_FLAGS },
  preview: {
    summary: "congestion as two trained networks predict it, with no routing; writes maps",
    flags: ROUTING_FLAGS,
  },
  place: {
    summary: "global, legal and detailed placement; writes placed.def",
    flags: [
      {
        flag: "--density <fraction>",
        option: "density",
        description: "the share of the free area that cells may take anywhere",
      },
      ...ROUTING_FLAGS,
    ],
  },
  fix: {
    summary: "move few cells to relieve the hotspots; writes placed.def",
    runsChecks: LEGALITY_CODES,
    buildsOnAnalysis: true,
    flags: [
      ...ROUTING_FLAGS,
      { flag: "--box <x0,y0,x1,y1>", option: "box", description: "relieve only the hotspot in this box, in microns" },
    ],
  },
  time: {
    summary: "static timing: slacks, the worst paths and switching power",
    flags: [
      { flag: "--parasitics <source>", option: "parasitics", description: "auto, spef, routes, steiner or none" },
      ...ROUTING_FLAGS,
    ],
  },
  drc: {
    summary: "check a routed design against the LEF's rules; writes violations.rpt",
    runsChecks: LEGALITY_CODES,
    flags: [],
  },
  detail: {
    summary: "detailed routing of the block or of one box; writes routed.def and violations.rpt",
    runsChecks: LEGALITY_CODES,
    buildsOnAnalysis: true,
    takesOnlyProblem: true,
    flags: [
      ...ROUTING_FLAGS,
      { flag: "--box <x0,y0,x1,y1>", option: "box", description: "route only about this box, in microns" },
    ],
  },
  refine: {
    summary: "one pass over a finished result, chosen by --method; writes placed.def or routed.def",
    flags: [],
  },
  stack: {
    summary: "what backside signals, folded cells or a second die would gain, chosen by --method; writes the DEFs",
    flags: [
      {
        flag: "--stand-in <stack>",
        option: "standIn",
        description: "derive what the technology lacks on the back: thick, mirrored, intel-18a or scaled",
      },
      ...ROUTING_FLAGS,
    ],
  },
} satisfies Record<string, JobCommand>;

export type CommandName = keyof typeof JOB_COMMANDS;

export function buildsOnAnalysis(command: string): boolean {
  return (JOB_COMMANDS as Record<string, JobCommand | undefined>)[command]?.buildsOnAnalysis === true;
}
