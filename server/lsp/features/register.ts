/** Turns each request into a call of its feature: URIs into views, positions into offsets, and back. */

import {
  CodeActionKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type FormattingOptions,
  type Location,
  type Position,
  type Range,
  type ServerCapabilities,
  type SymbolInformation,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import { InputError } from "../../design/finding";
import { isTimingLanguage, offsetAt, type Extent } from "../../design/source";
import { formatNumber } from "../../design/wording";
import type { LiveDesign } from "../designs/live-design";
import type { OpenDesigns } from "../designs/open-designs";
import { Pacer } from "../pacer";
import type { Settings } from "../settings";
import { namedBy } from "../syntax/symbols";
import { wordAt } from "../syntax/words";
import { extentOf, rangeOf } from "../text/ranges";
import type { View } from "../view";
import { codeActions, COMMANDS, executeCommand, FIX_ALL_KIND } from "./code-actions";
import { completion } from "./completion";
import { definition, libertyDefinition } from "./definition";
import type { DiagnosticsPublisher } from "./diagnostics";
import { folding } from "./folding";
import { formatting } from "./formatting";
import { highlights } from "./highlights";
import { prepareAccess } from "./hover/access";
import { hover } from "./hover/hover";
import { inlayHints } from "./inlay-hints";
import { outline, SYMBOL_KINDS } from "./outline";
import { isDeclaration, MOST_REFERENCES, referencesTo } from "./references";
import { rename, renameTarget, retainGuides } from "./rename";
import { LARGEST_COLOURED_BYTES, SEMANTIC_LEGEND, semanticTokens } from "./semantic-tokens";
import { signatureHelp } from "./signature-help";
import { workspaceEdit } from "./workspace-edit";
import { workspaceSymbols } from "./workspace-symbols";

export interface Session {
  connection: Connection;
  client: ClientCapabilities;
  designs: OpenDesigns;
  settings: Settings;
  publisher: DiagnosticsPublisher;
}

export const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  definitionProvider: true,
  typeDefinitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: SEMANTIC_LEGEND, range: true, full: true },
  inlayHintProvider: true,
  completionProvider: { triggerCharacters: [" "] },
  signatureHelpProvider: { triggerCharacters: [" "] },
  renameProvider: { prepareProvider: true },
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND] },
  executeCommandProvider: { commands: COMMANDS },
};

interface Params {
  textDocument: TextDocumentIdentifier;
  position?: Position;
  range?: Range;
}

interface Asked<P> {
  view: View & { owner: LiveDesign };
  params: P;
  offset: number;
  /** The request's range, or else the whole file. */
  extent: Extent;
  pacer: Pacer;
}

export function registerFeatures(session: Session): void {
  const { connection, designs, settings, publisher } = session;
  const inView =
    <P extends Params, Result>(feature: (asked: Asked<P>) => Result | undefined | Promise<Result | undefined>) =>
    (params: P, token: CancellationToken): Promise<Result | null> =>
      explained(async () => {
        const view = await designs.view(params.textDocument.uri);
        if (!view || token.isCancellationRequested) return null;
        const { source } = view;
        // These features know the words of LEF, DEF and guides alone.
        if (isTimingLanguage(source.language)) return null;
        const offset = params.position ? offsetAt(source, params.position) : 0;
        const extent = params.range ? extentOf(source, params.range) : { start: 0, end: source.bytes.length };
        return (await feature({ view, params, offset, extent, pacer: new Pacer(token) })) ?? null;
      });

  connection.onHover(
    inView(({ view, offset }) => {
      const { jobs, latest } = view.owner;
      // Editors that name their Markdown parser render to HTML. Terminals name none.
      const showsImages = session.client.general?.markdown?.parser === "marked";
      void prepareAccess(view.design);
      return hover(view, offset, {
        showsImages,
        routed: latest && jobs.routed(latest),
        timed: latest && jobs.timed(latest),
      });
    }),
  );
  connection.onDefinition(
    inView(({ view, offset }) => definition(view, offset).map((span) => publisher.locate(view.design, span))),
  );
  connection.onTypeDefinition(
    inView(async ({ view, offset }) => {
      const named = namedBy(view, wordAt(view, offset));
      if (named?.kind !== "macro" && named?.kind !== "pin") return [];
      const { design } = await view.owner.withTiming(["liberty"]);
      return libertyDefinition(design, named).map((span) => publisher.locate(design, span));
    }),
  );
  connection.onReferences(inView((asked) => references(session, asked, asked.params.context.includeDeclaration)));
  connection.onDocumentHighlight(inView(({ view, offset, pacer }) => highlights(view, offset, pacer)));
  connection.onDocumentSymbol(inView(({ view, pacer }) => outline(view, pacer)));
  connection.onWorkspaceSymbol(({ query }) => symbols(session, query));
  connection.onFoldingRanges(
    inView(({ view, pacer }) => folding(view, pacer, session.client.textDocument?.foldingRange?.rangeLimit)),
  );
  connection.onCompletion(
    inView(({ view, offset, params }) => completion(view, offset, params.context?.triggerCharacter !== undefined)),
  );
  connection.onSignatureHelp(inView(({ view, offset }) => signatureHelp(view, offset)));
  connection.languages.inlayHint.on(
    inView(({ view, extent }) => (settings.showsMicrons ? inlayHints(view, extent) : [])),
  );

  const colour = inView(({ view, extent, pacer }) => {
    if (extent.end - extent.start <= LARGEST_COLOURED_BYTES) return semanticTokens(view, extent, pacer);
    if (!session.client.textDocument?.semanticTokens?.requests.range) return undefined;
    // VS Code would take an empty answer as final, and stop asking for the lines in sight.
    throw new ResponseError(LSPErrorCodes.ServerCancelled, "This is too much text to colour at once.");
  });
  connection.languages.semanticTokens.on(colour);
  connection.languages.semanticTokens.onRange(colour);
  const format = inView(({ view, extent, params, pacer }: Asked<Params & { options: FormattingOptions }>) =>
    formatting(view, extent, params.options, pacer),
  );
  connection.onDocumentFormatting(format);
  connection.onDocumentRangeFormatting(format);

  connection.onPrepareRename(inView(({ view, offset }) => rangeOf(view.source, renameTarget(view, offset).word)));
  connection.onRenameRequest(
    inView(async ({ view, offset, params: { textDocument, newName }, pacer }) => {
      const { named } = renameTarget(view, offset);
      const retained = named.kind === "net" ? await retainGuides(designs, view) : [];
      try {
        const words = await rename(await designs.views(textDocument.uri), named, newName, pacer);
        return workspaceEdit(
          session,
          words.map(({ source, word }) => ({ source, extent: word, text: newName })),
        );
      } finally {
        for (const guide of retained) guide.dispose();
      }
    }),
  );
  connection.onCodeAction((params) => explained(() => codeActions(session, params)));
  connection.onExecuteCommand((params) => explained(() => executeCommand(session, params)));
}

/** What the user can mend reaches them as a sentence of its own. */
function explained<Result>(answer: () => Promise<Result>): Promise<Result> {
  return answer().catch((error: unknown) => {
    throw error instanceof InputError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  });
}

async function references(
  { designs, connection }: Session,
  { view, offset, params, pacer }: Asked<Params>,
  withDeclaration: boolean,
): Promise<Location[]> {
  const named = namedBy(view, wordAt(view, offset));
  if (!named) return [];
  const locations: Location[] = [];
  for await (const { source, word } of referencesTo(await designs.views(params.textDocument.uri), named, pacer)) {
    if (!withDeclaration && isDeclaration(word)) continue;
    if (locations.length === MOST_REFERENCES) {
      const message = `Only the first ${formatNumber(MOST_REFERENCES)} references are listed.`;
      await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
      break;
    }
    locations.push({ uri: designs.documents.uriOf(source.path), range: rangeOf(source, word) });
  }
  return locations;
}

/** It does not wait for a design that is still being read. */
function symbols({ designs, publisher }: Session, query: string): SymbolInformation[] {
  const distinct = new Map<string, SymbolInformation>();
  for (const design of designs.held().flatMap(({ latest }) => latest?.design ?? [])) {
    for (const { name, kind, span } of workspaceSymbols(design, query)) {
      const location = publisher.locate(design, span);
      distinct.set(JSON.stringify(location), { name, kind: SYMBOL_KINDS[kind], location });
    }
  }
  return [...distinct.values()];
}
