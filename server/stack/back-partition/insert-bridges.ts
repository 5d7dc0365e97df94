/** A partition as edits of the DEF: the bridges, and a net for each piece of a split net, so that each lies on one side. */

import { addEntries } from "../../design/def/add-entries";
import { DefEditor } from "../../design/def/def-editor";
import type { Design } from "../../design/design";
import { freshNames } from "../../design/fresh-names";
import { IO_PIN_OWNER } from "../../design/layout";
import type { Macro } from "../../design/library";
import { findName, nameOf } from "../../design/names";
import { driverOf } from "../../design/net-driver";
import { bridgePins } from "../../design/sides";
import { type TextEdit, textOf } from "../../design/source";
import { NONE } from "../../design/table";
import { BACK, type Bridge, FRONT, type NetPin, type NetSplit, type PlannedNet } from "./board";
import type { Seat } from "./seats";

/** Of a net's clauses, its pieces take these. Its wiring no longer fits. */
const KEPT_CLAUSES = ["USE", "WEIGHT", "SOURCE", "PROPERTY", "FREQUENCY"];

export interface NetPiece {
  name: string;
  /** The net that it is a piece of. */
  of: PlannedNet;
  side: number;
  /** It only leads from a bridge to pins in its GCell. */
  isStub: boolean;
}

export function insertBridges(
  design: Design,
  splits: Map<PlannedNet, NetSplit>,
  macro: Macro,
  seatOf: Map<Bridge, Seat>,
): { edits: TextEdit[]; pieces: NetPiece[] } {
  const { nets, names, terminals, ioPins } = design;
  const editor = new DefEditor(design);
  const source = design.sources[design.defFile];
  const fresh = freshNames((name) => findName(names, name) !== NONE);
  const pinNames = (bridgePins(design.library, macro) ?? []).map((pin) => macro.pins[pin].name);
  const isIoPin = ({ terminal }: NetPin): boolean => terminals.component[terminal] === IO_PIN_OWNER;
  const terminalText = (pin: NetPin): string =>
    isIoPin(pin)
      ? `( PIN ${nameOf(names, terminals.pinName[pin.terminal])} )`
      : `( ${nameOf(names, terminals.ownerName[pin.terminal])} ${nameOf(design.symbols, terminals.pinName[pin.terminal])} )`;
  const [components, entries, pieces] = [[] as string[], [] as string[], [] as NetPiece[]];
  for (const [of, split] of splits) {
    if (split.bridges.length === 0) continue;
    const { net } = of;
    const ownName = nameOf(names, nets.name[net]);
    const bridgeNames = new Map(
      split.bridges.map((bridge) => [bridge, fresh(`${ownName.replace(/\W/g, "_")}_bridge`)]),
    );
    for (const [bridge, name] of bridgeNames) {
      const { x0, y0, upsideDown } = seatOf.get(bridge) as Seat;
      components.push(`${name} ${macro.name} + SOURCE TIMING + FIXED ( ${x0} ${y0} ) ${upsideDown ? "FS" : "N"}`);
    }
    const clauses = editor.clausesOf(nets.start[net], nets.end[net]);
    const own = piecesOf(split);
    const driver = driverOf(design, net);
    const heir =
      own.find(({ pins }) => pins.some(isIoPin)) ??
      own.find(({ pins }) => pins.some(({ terminal }) => terminal === driver));
    for (const piece of own) {
      const { side, isStub, pins, bridges } = piece;
      const name =
        piece === heir ? ownName : fresh(`${ownName.replace(/\W/g, "_")}_${side === BACK ? "back" : "front"}`);
      // A rule names the layers of one side.
      const kept = clauses.filter(
        ({ keyword }) => KEPT_CLAUSES.includes(keyword) || (keyword === "NONDEFAULTRULE" && side === FRONT),
      );
      const connections = [
        ...pins.map(terminalText),
        ...bridges.map((bridge) => `( ${bridgeNames.get(bridge)} ${pinNames[side]} )`),
      ];
      const entry = `${name} ${connections.join(" ")}${kept.map(({ start, end }) => textOf(source, start, end)).join("")}`;
      pieces.push({ name, of, side, isStub });
      if (piece === heir) editor.replace(nets.start[net], nets.end[net], `- ${entry} ;`);
      else entries.push(entry);
      for (const { terminal } of piece === heir ? [] : pins.filter(isIoPin)) {
        const pin = terminals.pin[terminal];
        const clause = editor.clausesOf(ioPins.start[pin], ioPins.end[pin]).find(({ keyword }) => keyword === "NET");
        if (clause) editor.replace(clause.start, clause.end, ` + NET ${name}`);
      }
    }
  }
  addEntries(editor, design, "COMPONENTS", components);
  addEntries(editor, design, "NETS", entries);
  return { edits: editor.edits, pieces };
}

function piecesOf({
  parts,
  bridges,
}: NetSplit): { side: number; isStub: boolean; pins: NetPin[]; bridges: Bridge[] }[] {
  const trees = parts.map((part, side) => ({
    side,
    isStub: false,
    pins: part.filter(({ home }) => home === side),
    bridges: [] as Bridge[],
  }));
  const stubs = bridges.flatMap((bridge) => {
    const home = bridge.pins.at(0)?.home ?? FRONT;
    trees[1 - home].bridges.push(bridge);
    if (!bridge.joinsParts) return { side: home, isStub: true, pins: bridge.pins, bridges: [bridge] };
    trees[home].bridges.push(bridge);
    trees[home].pins.push(...bridge.pins);
    return [];
  });
  return [...trees.filter(({ bridges: own }) => own.length > 0), ...stubs];
}
