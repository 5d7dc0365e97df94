/** Tells what a file is from how its text begins. Its name decides only where the text cannot. */

import { decodeText, Token, Tokenizer } from "../../grammars/tokenizer";
import type { Language } from "../design/source";
import { asBuffer } from "./encoding";

export type FileKind = Language | OtherKind;
type OtherKind =
  | "json"
  | "violations"
  | "lyrdb"
  | "verilog"
  | "bookshelf"
  | "contest-cap"
  | "contest-net"
  | "contest-two-die"
  | "module-definition"
  | "lfs-pointer"
  | "empty"
  | "binary"
  | "unknown";

const HEAD_BYTES = 1 << 16;
const TOKENS_SEEN = 20_000;
const WORDS_SEEN = 60;
const WORD_BYTES_SEEN = 40;
const BINARY_SAMPLE_BYTES = 512;

/** How statements begin that only one of the two languages has. They are matched in upper case, with single spaces. */
const DEF_STATEMENT = new RegExp(
  "^(DESIGN \\S+ ;|TECHNOLOGY \\S+ ;|UNITS DISTANCE |DIEAREA \\(|ROW \\S+ \\S+ -?\\d|END DESIGN|- \\S+ .*\\+ |" +
    "(COMPONENTS|PINS|NETS|SPECIALNETS|VIAS|BLOCKAGES|REGIONS|GROUPS|FILLS|NONDEFAULTRULES) \\d+ ;)",
);
const LEF_STATEMENT = new RegExp(
  "^(LAYER \\S+ (TYPE|WIDTH|PITCH|DIRECTION|SPACING|PROPERTY|END) |(VIA|VIARULE|NONDEFAULTRULE) \\S+ (\\w+ )*(LAYER|VIARULE) .*;|" +
    "(MACRO|SITE) \\S+ (CLASS|FIXEDMASK|FOREIGN|ORIGIN|SOURCE|EEQ|SIZE|SYMMETRY|SITE|PIN|OBS|PROPERTY|END) |" +
    "UNITS (?!DISTANCE )\\w+ \\w+ [\\d.]+ ;|END LIBRARY|(MANUFACTURINGGRID|CLEARANCEMEASURE|USEMINSPACING) .*;)",
);
/** Both languages begin with these. */
const SHARED_STATEMENT = /^(VERSION [\d.]+ ;|(NAMESCASESENSITIVE|DIVIDERCHAR|BUSBITCHARS) )/;
const GUIDE_START = /^(\S+ \( \) )*\S+ \( (-?[\d.]+ ){4}/;
/** Enough for a file whose name gives the language, such as one that is damaged or has only just been begun. */
const NAMED_STARTS: Record<Language, RegExp> = {
  def: /^(VERSION|DESIGN|PROPERTYDEFINITIONS)\b/,
  lef: /^(VERSION|UNITS|PROPERTYDEFINITIONS|LAYER|MACRO|VIA|SITE|BEGINEXT)\b/,
  guide: /^\S+ \(|^\S+ (-?\d+ ){4}/,
  liberty: /^(\/[*/]|\w+ ?[(:]|library\b)/,
  sdc: /^/,
  spef: /^/,
};

/** Matched against the start of the text, after its comments. */
const OTHER_STARTS: [FileKind, RegExp][] = [
  ["lfs-pointer", /^version https:\/\/git-lfs/],
  ["json", /^\{\s*["}]/],
  ["violations", /^violation\s+type\s*:/i],
  ["lyrdb", /^(<[?!][^>]*>\s*)*<report-database[\s/>]/],
  ["liberty", /^library\s*\(/],
  ["spef", /^\*SPEF\b/],
  ["verilog", /^(module\s+\S+\s*[(;#]|`timescale|\(\*)/],
  ["bookshelf", /^(UCLA\s+\w+|RowBasedPlacement\s*:)/],
  ["contest-cap", /^\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]\s*([\d.e+-]+[ \t]+){4}[\d.]/],
  ["contest-net", /^\S+\s+\(\s*\[\s*\(/],
  ["contest-two-die", /^NumTechnologies\b/i],
  ["module-definition", /^(LIBRARY|EXPORTS|NAME|HEAPSIZE|STACKSIZE)(\s|$)/],
  ["sdc", /^(create_(generated_)?clock|current_design|set_\w+|set\s+[\w:()]+)\s/],
];

export function identify(path: string, bytes: Uint8Array): FileKind {
  const kind = kindOfText(path, bytes);
  return (kind === "unknown" || kind === "empty") && bytes.subarray(0, BINARY_SAMPLE_BYTES).includes(0)
    ? "binary"
    : kind;
}

function kindOfText(path: string, bytes: Uint8Array): FileKind {
  const statements = statementsOf(bytes);
  const first = statements.next().value;
  if (first === undefined) return "empty";
  if (GUIDE_START.test(first)) return "guide";
  const text = withoutLeadingComments(asBuffer(bytes).toString("latin1", 0, HEAD_BYTES));
  const other = OTHER_STARTS.find(([, start]) => start.test(text));
  if (other) return other[0];

  let isLefOrDef = false;
  for (let statement: string | undefined = first; statement !== undefined; statement = statements.next().value) {
    if (DEF_STATEMENT.test(statement)) return "def";
    if (LEF_STATEMENT.test(statement)) return "lef";
    isLefOrDef ||= SHARED_STATEMENT.test(statement);
  }
  const named = languageOfName(path);
  if (named && NAMED_STARTS[named].test(first)) return named;
  if (isLefOrDef) return named === "def" ? "def" : "lef";
  return "unknown";
}

/** The language that a file's extension suggests, such as that of `top.def.gz`. */
export function languageOfName(path: string): Language | undefined {
  const extension = /\.(t?lef|def|guide|lib|liberty|sdc|spef)s?(\.gz)?$/i.exec(path)?.[1].toLowerCase();
  return extension === "tlef" ? "lef" : extension === "lib" ? "liberty" : (extension as Language | undefined);
}

export function hasReportName(path: string): boolean {
  return /\.(rpt|drc|lyrdb)(\.gz)?$/i.test(path);
}

function withoutLeadingComments(text: string): string {
  const comment = /\s+|(#|\/\/|;).*|\/\*[^]*?\*\//y;
  let start = 0;
  while (comment.test(text)) start = comment.lastIndex;
  return text.slice(start);
}

/**
 * The first words of the first statements, in upper case with one space between them. Property definitions are left
 * out, as they look like other things.
 */
function* statementsOf(bytes: Uint8Array): Generator<string, undefined> {
  const tokenizer = new Tokenizer().reset(bytes);
  const token = new Token(tokenizer);
  let words: string[] = [];
  let isInProperties = false;
  for (let count = 0; count < TOKENS_SEEN && tokenizer.read(token); count++) {
    const word = decodeText(bytes, token.start, Math.min(token.end, token.start + WORD_BYTES_SEEN)).toUpperCase();
    if (word === "PROPERTYDEFINITIONS") {
      isInProperties = !isInProperties;
      words = [];
      yield word;
    } else if (!isInProperties) {
      words.push(word);
      if (words.length === WORDS_SEEN || (word === ";" && words.length < WORDS_SEEN)) yield words.join(" ");
      if (word === ";") words = [];
    }
  }
  if (words.length > 0) yield words.join(" ");
}
