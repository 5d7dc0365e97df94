/** One design in the editor: its jobs and their results, which it keeps in step with the text, the client and the viewer. */

import type { Disposable } from "vscode-languageserver";
import { isProposal, type JobResult, type JobSettings } from "../../../protocol/job";
import type { JobOutcome, JobPreferences } from "../../../protocol/lsp-requests";
import type { Design } from "../../design/design";
import { InputError } from "../../design/finding";
import { isTimingLanguage } from "../../design/source";
import { buildsOnAnalysis } from "../../jobs/commands";
import {
  optionsFromAnalysis,
  requireWholeDesign,
  timingNeededBy,
  withKnownViolations,
  withProjectSettings,
} from "../../jobs/project-job";
import { JobCancelled, type CallObserver, type ComputeWorker } from "../../jobs/worker/client";
import type { OpenDesign, Snapshot } from "../open-design";
import type { Workspace } from "../workspace";
import type { Channel } from "./channel";
import { hasSameText, movedCell } from "./design-changes";
import { JobRunner } from "./job-runner";
import { LayoutView } from "./layout-view";
import { withVerification, type Analysis, type Results } from "./results";
import type { RunStore, StoredRun } from "./run-store";
import { summaryOf, titleOf } from "./summary";

/** Typing is followed once it pauses. A moved cell is followed at once. */
const TYPING_PAUSE_MS = 200;
/** An analysis that its worker cannot update is run again unasked only if it is this quick. */
const LONGEST_RERUN_SECONDS = 10;

/** What all sessions share. */
export interface Host {
  workspace: Workspace;
  channel: Channel;
  runs: RunStore;
  workerFolder?: string;
}

export class Session {
  readonly open: OpenDesign;
  readonly jobs: JobRunner;
  results: Results = {};
  view?: LayoutView;
  private readonly retained: Disposable;
  private snapshot?: Snapshot;
  /** Why the design cannot be read. */
  private failure?: string;
  /** The last design that an update was tried on, so that one which fails is not tried for ever. */
  private followed?: Design;
  /** The design when typing last paused. */
  private settled?: Design;
  private typingTimer?: NodeJS.Timeout;
  private disposed = false;

  constructor(
    readonly uri: string,
    readonly host: Host,
  ) {
    this.retained = host.workspace.retain(uri);
    this.open = host.workspace.designFor(uri);
    this.jobs = new JobRunner(
      {
        onProgress: () => this.publish(),
        onPreview: (preview) => this.view?.preview(preview),
        onEnd: () => this.designChanged(),
      },
      host.workerFolder,
    );
  }

  designChanged(): void {
    void this.refresh();
  }

  /** Takes in the text as it is now. */
  async refresh(): Promise<void> {
    const before = this.snapshot?.design;
    try {
      this.snapshot = await this.open.current();
      this.failure = undefined;
    } catch (error) {
      this.failure = this.host.channel.explain(error);
    }
    const design = this.snapshot?.design;
    if (before && design && before !== design && !movedCell(before, design)) {
      clearTimeout(this.typingTimer);
      this.typingTimer = setTimeout(() => this.settle(), TYPING_PAUSE_MS);
    } else if (!this.typingTimer) this.settle();
  }

  change(changes: Partial<Results>): void {
    this.results = { ...this.results, ...changes };
    this.publish();
  }

  watch(): void {
    this.view = new LayoutView(this.host.channel, this.uri);
    this.publish();
    this.designChanged();
  }

  stopWatching(): void {
    this.view = undefined;
    this.change({ comparison: undefined });
  }

  async run(asked: JobSettings, preferences: JobPreferences): Promise<JobOutcome> {
    const { analysis } = this.results;
    const inherited = optionsFromAnalysis(asked, analysis?.result.routing && analysis.settings.options);
    const settings = { ...asked, options: { ...inherited, ...asked.options } };
    const keepsAnalysis = buildsOnAnalysis(settings.command);
    const work = async (worker: ComputeWorker, observer: CallObserver): Promise<JobOutcome> => {
      const { project } = await this.open.current();
      const snapshot = await this.open.withTiming(timingNeededBy(withProjectSettings(settings, project)));
      requireWholeDesign(snapshot.project, snapshot.findings);
      this.change({ comparison: undefined, proposal: undefined });
      const result = await this.callJob(worker, snapshot, { settings, preferences }, observer);
      const { report } = result;
      if ((isProposal(result) && !keepsAnalysis) || !preferences.followEdits) worker.stop();
      const { hotspots, notes, fix, detail } = report;
      const outcome = { cancelled: false, summary: summaryOf(report), hotspots, notes, fix, detail } as const;
      if (detail?.window) this.showVerification(snapshot, { result, settings, preferences });
      if (keepsAnalysis && !isProposal(result)) return outcome;
      this.adopt(snapshot, { result, settings, preferences, workerId: worker.processId });
      this.host.runs
        .save(this.uri, settings, snapshot.design, result, preferences.runsKept)
        .catch((error: unknown) => this.host.channel.warn("The run could not be saved", error));
      return outcome;
    };
    return this.jobs.run(titleOf(settings), preferences, work);
  }

  /** A run of other text than today's is shown as outdated, and puts no diagnostics on lines that may have moved. */
  async restore({ run, design, result, isOf }: StoredRun, preferences: JobPreferences): Promise<void> {
    if (this.jobs.running) throw new InputError(`${this.jobs.running.title} is still running.`);
    this.jobs.cancel();
    const timingLanguages = design.sources.map(({ language }) => language).filter(isTimingLanguage);
    const snapshot = (this.snapshot = await this.open.withTiming(timingLanguages));
    const isCurrent = await isOf(snapshot.design);
    const restored = { result, settings: run.settings, preferences };
    this.results = { ...this.results, comparison: undefined, proposal: undefined };
    this.followed = snapshot.design;
    if (isCurrent) return this.adopt(snapshot, restored);
    if (!isProposal(result)) this.open.publishJob(snapshot, { findings: [] });
    this.hold(design, restored);
  }

  dispose(): void {
    this.disposed = true;
    this.view = undefined;
    clearTimeout(this.typingTimer);
    this.jobs.stop();
    if (this.snapshot && this.results.analysis) this.open.publishJob(this.snapshot, { findings: [] });
    this.open.attach([]);
    this.retained.dispose();
  }

  private callJob(
    worker: ComputeWorker,
    { design, project }: Snapshot,
    { settings, preferences: { backend, threads } }: Pick<Analysis, "settings" | "preferences">,
    observer: CallObserver,
  ): Promise<JobResult> {
    // The worker keeps one job, so whatever comes of this one, it has forgotten the last.
    const { analysis } = this.results;
    if (analysis && !buildsOnAnalysis(settings.command)) {
      this.results = { ...this.results, analysis: { ...analysis, workerId: undefined } };
    }
    const whole = withKnownViolations(withProjectSettings({ backend, threads, ...settings }, project), project);
    return worker.call("run", { design, settings: whole, previews: observer.onPreview !== undefined }, observer);
  }

  private adopt(ranOn: Snapshot, made: Omit<Analysis, "design" | "seconds"> & Partial<Analysis>): void {
    // A provisional result has no findings yet, so the last ones stay on their lines.
    if (!isProposal(made.result) && !made.result.isProvisional) this.open.publishJob(ranOn, made.result);
    this.hold(ranOn.design, made);
  }

  private showVerification(ranOn: Snapshot, made: Omit<Analysis, "design" | "seconds">): void {
    const { analysis } = this.results;
    const holds = analysis?.result.routing && hasSameText(analysis.design, ranOn.design);
    this.adopt(ranOn, holds ? withVerification(analysis, made.result) : made);
  }

  private hold(design: Design, made: Omit<Analysis, "design" | "seconds">): void {
    const { result, settings } = made;
    const { placement, report } = result;
    if (isProposal(result)) this.change({ proposal: { title: titleOf(settings), placement, design, result } });
    else this.change({ analysis: { seconds: report.seconds.total, ...made, design } });
  }

  private settle(): void {
    this.typingTimer = undefined;
    const [shown, design] = [this.settled, this.snapshot?.design];
    this.settled = design;
    if (shown && design && !hasSameText(shown, design)) this.results = { ...this.results, comparison: undefined };
    void this.followEdits();
    this.publish();
  }

  private async followEdits(): Promise<void> {
    const { snapshot } = this;
    const { analysis } = this.results;
    if (!snapshot || !analysis || analysis.design === snapshot.design || this.jobs.isBusy || this.disposed) return;
    // An edit that was undone makes the result hold again.
    if (hasSameText(analysis.design, snapshot.design)) return this.adopt(snapshot, analysis);
    if (!analysis.preferences.followEdits || this.followed === snapshot.design) return;
    this.followed = snapshot.design;
    // A statement that is half typed would drop its cell or net from the routing.
    if (snapshot.project.loaded.findings.some(({ code }) => code === "syntax")) return;
    try {
      requireWholeDesign(snapshot.project, snapshot.findings);
      await this.jobs.occupy(analysis.preferences, async (worker, observer) => {
        const canUpdate = analysis.workerId === worker.processId;
        if (!canUpdate && analysis.seconds > LONGEST_RERUN_SECONDS) return worker.stop();
        const result = canUpdate
          ? await worker.call("update", { design: snapshot.design }, observer)
          : await this.callJob(worker, snapshot, analysis, observer);
        this.adopt(snapshot, { ...analysis, result, unverified: undefined, workerId: worker.processId });
        if (!result.isProvisional || this.snapshot?.design !== snapshot.design) return;
        const completed = await worker.call("update", {}, observer);
        this.adopt(snapshot, { ...analysis, result: completed, unverified: undefined, workerId: worker.processId });
      });
    } catch (error) {
      // The result stays, and says that it is outdated. Running it again tells the user what is wrong.
      if (!(error instanceof JobCancelled)) this.host.channel.explain(error);
      else if (this.jobs.running) this.followed = undefined;
    }
    if (!this.typingTimer) await this.followEdits();
  }

  private publish(): void {
    if (this.disposed) return;
    const { uri, snapshot, results, failure } = this;
    const { analysis, proposal, comparison } = results;
    const job = this.jobs.running;
    const { result, design: ranOn } = (proposal?.result ? proposal : analysis) ?? {};
    const outdated = !!ranOn && !!snapshot && !hasSameText(ranOn, snapshot.design);
    this.host.channel.notify("designState", {
      uri,
      files: snapshot?.design.sources.map(({ path, language }) => ({ path, language })) ?? [],
      reports: snapshot?.project.reports.map(({ path }) => path) ?? [],
      job,
      result: result && { title: titleOf(result.report), summary: summaryOf(result.report), outdated },
      proposal: proposal && { title: proposal.title, fix: proposal.result?.report.fix },
      comparing: comparison !== undefined,
    });
    this.view?.show({
      snapshot,
      severities: this.host.workspace.settings.severities,
      failure,
      results,
      result,
      outdated,
      progress: job?.progress,
    });
  }
}
