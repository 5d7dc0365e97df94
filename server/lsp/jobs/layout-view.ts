/** Keeps one viewer in step with its session, by sending what differs from what it was last sent. */

import type { JobPreview, JobProgress, JobResult } from "../../../protocol/job";
import { patchBetween } from "../../../protocol/patches";
import { stackForViewer } from "../../../protocol/stack";
import { designForViewer, type CellPlace, type Comparison, type HostMessage } from "../../../protocol/viewer-messages";
import type { Design } from "../../design/design";
import type { Snapshot } from "../open-design";
import type { Settings } from "../settings";
import type { Channel } from "./channel";
import { movedCell } from "./design-changes";
import { markersOf } from "./markers";
import { checkedBy, type Results } from "./results";
import { ViewerFeed } from "./viewer-feed";

export interface ViewState {
  snapshot?: Snapshot;
  severities: Settings["severities"];
  /** Why the design cannot be read. */
  failure?: string;
  results: Results;
  result?: JobResult;
  outdated: boolean;
  progress?: JobProgress;
}

export class LayoutView {
  private readonly feed: ViewerFeed;
  private sent: ViewState = { results: {}, severities: {}, outdated: false };
  private design?: Design;
  private readonly sentTexts = new Map<string, string>([
    ["markers", JSON.stringify({ type: "markers", markers: [] })],
    ["waivers", JSON.stringify({ type: "waivers", keys: [] })],
  ]);

  constructor(channel: Channel, uri: string) {
    this.feed = new ViewerFeed(channel, uri);
  }

  show(state: ViewState): void {
    const { sent, feed } = this;
    const { snapshot, failure, results, result, outdated, progress } = (this.sent = state);
    if (failure) this.sendIfChanged({ type: "notice", text: failure, severity: "error" });
    else if (!snapshot) this.sendIfChanged({ type: "notice", text: "Reading the design…", severity: "information" });
    if (progress && progress !== sent.progress) feed.send({ type: "progress", progress });
    if (!snapshot) return this.endProgress(sent, state);

    const hadDesign = this.design !== undefined;
    const [comparison, sentComparison] = [comparisonOf(state), comparisonOf(sent)];
    if (sentComparison && comparison !== sentComparison) feed.send({ type: "comparison" });
    this.showDesign(
      results.comparison?.design ?? snapshot.design,
      sent.results.proposal?.moves,
      results.proposal?.moves,
    );
    if (!failure) this.sendIfChanged({ type: "notice", text: "", severity: "information" });
    const isNewResult = hadDesign ? result !== sent.result : result !== undefined;
    const held = hadDesign && sent.result;
    if (isNewResult && held && result)
      feed.send({ type: "resultPatch", patch: patchBetween(forViewer(held), forViewer(result)) });
    else if (isNewResult) feed.send({ type: "result", result: result && forViewer(result) });
    if (isNewResult ? outdated : outdated !== sent.outdated) feed.send({ type: "outdated", outdated });
    if (comparison && (comparison !== sentComparison || !hadDesign)) feed.send({ type: "comparison", comparison });
    this.endProgress(sent, state);
    if (snapshot === sent.snapshot && state.severities === sent.severities && !isNewResult) return;
    const { markers, waivedKeys } = markersOf(snapshot, state.severities, result?.report.hotspots, checkedBy(results));
    this.sendIfChanged({ type: "markers", markers });
    this.sendIfChanged({ type: "waivers", keys: waivedKeys });
  }

  preview(preview: JobPreview): void {
    const { step, figures } = preview;
    if (this.design) this.feed.send({ type: "preview", preview: this.feed.isBehind ? { step, figures } : preview });
  }

  /** The viewer holds a dragged cell where it was dropped, until it is told where the cell is. */
  confirm(cell: CellPlace): void {
    this.feed.send({ type: "moved", cells: [cell] });
  }

  private showDesign(design: Design, sentMoves: CellPlace[] | undefined, moves: CellPlace[] | undefined): void {
    const before = this.design;
    this.design = design;
    const moved = before && before !== design ? movedCell(before, design) : undefined;
    const isWhole = (before !== design && !moved) || (sentMoves && !moves);
    if (isWhole) this.feed.send({ type: "design", design: designForViewer(design) });
    else if (moved) this.confirm(moved);
    if (moves && (isWhole || moves !== sentMoves)) this.feed.send({ type: "moved", cells: moves });
  }

  private endProgress(sent: ViewState, state: ViewState): void {
    if (sent.progress && !state.progress) this.feed.send({ type: "progress" });
  }

  private sendIfChanged(message: HostMessage): void {
    const text = JSON.stringify(message);
    if (text !== this.sentTexts.get(message.type)) this.feed.send(message);
    this.sentTexts.set(message.type, text);
  }
}

function forViewer(result: JobResult): JobResult {
  return result.stack ? { ...result, stack: stackForViewer(result.stack) } : result;
}

/** The one that the user asked for, or else the before and after of a proposal that still holds. */
function comparisonOf({ results: { comparison, proposal }, outdated }: ViewState): Comparison | undefined {
  return comparison?.comparison ?? (outdated ? undefined : proposal?.result?.comparison);
}
