/** The compute worker as its callers see it: a child process that is started on demand and replaced when it dies. */

import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { JobPreview, JobProgress } from "../../../protocol/job";
import { InputError } from "../../design/finding";
import { framePieces, frameReader } from "./frames";
import type { CallName, WorkerCalls, WorkerMessage } from "./messages";
import { lowerPriority } from "./priority";
import { Repeats } from "./repeats";
import { chooseRuntime, type Runtime } from "./runtime";

export interface WorkerSettings {
  /** A plain Node to run the worker. */
  nodePath?: string;
  /** A program and its arguments, such as `srun --gres=gpu:1`, that start that Node and pass its input and output on. */
  launcher?: string[];
  /** The folder that holds `worker.js`: by default, that of the running bundle. */
  folder?: string;
  /** What relative paths start from. By default the worker's own folder, since a workspace may be untrusted. */
  workingFolder?: string;
  /** Added to the worker's environment. */
  environment?: Record<string, string>;
  /** Runs the worker at a lower priority than its caller, who has a person to answer. */
  givesWay?: boolean;
}

export interface CallObserver {
  onProgress?(progress: JobProgress): void;
  onPreview?(preview: JobPreview): void;
  signal?: AbortSignal;
}

export class JobCancelled extends Error {
  override readonly name = "JobCancelled";
  constructor() {
    super("The job was cancelled.");
  }
}

/** The worker's process ended in the middle of a job. The next call starts a new one. */
export class WorkerDied extends Error {
  override readonly name = "WorkerDied";
}

interface PendingCall extends CallObserver {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

const KEPT_ERROR_CHARACTERS = 4000;

export class ComputeWorker {
  readonly runtime: Runtime;
  private readonly folder: string;
  private child?: ChildProcessWithoutNullStreams;
  private pending?: PendingCall;
  private repeats = new Repeats();

  constructor(private readonly settings: WorkerSettings = {}) {
    this.folder = settings.folder ?? __dirname;
    this.runtime = chooseRuntime(this.folder, settings.nodePath);
  }

  get processId(): number | undefined {
    return this.child?.pid;
  }

  /** Rejects with an InputError, JobCancelled or WorkerDied, each with a message fit to show. One call at a time. */
  async call<Name extends CallName>(
    name: Name,
    request: WorkerCalls[Name]["request"],
    observer: CallObserver = {},
  ): Promise<WorkerCalls[Name]["answer"]> {
    if (this.pending) throw new Error("The worker is busy with another job.");
    if (observer.signal?.aborted) throw new JobCancelled();
    const { stdin } = this.start();
    const { repeats } = this;
    const cancel = (): void => this.stop();
    observer.signal?.addEventListener("abort", cancel);
    try {
      const sent = await new Promise((resolve, reject) => {
        this.pending = { ...observer, resolve, reject };
        stdin.cork();
        for (const piece of framePieces({ call: name, ...repeats.shortenRequest(request) })) stdin.write(piece);
        stdin.uncork();
      });
      return repeats.restoreAnswer(name, sent) as WorkerCalls[Name]["answer"];
    } finally {
      this.pending = undefined;
      observer.signal?.removeEventListener("abort", cancel);
    }
  }

  /** Calling this early hides the process's start-up time. */
  start(): ChildProcessWithoutNullStreams {
    if (this.child) return this.child;
    this.repeats = new Repeats();
    const { executable, flags, environment } = this.runtime;
    const [program, ...args] = [
      ...(this.settings.launcher ?? []),
      executable,
      ...flags,
      join(this.folder, "worker-start.js"),
    ];
    const child = spawn(program, args, {
      cwd: this.settings.workingFolder ?? this.folder,
      // The worker opens no connection, and Node would spend tens of milliseconds on reading certificates.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...environment, ...this.settings.environment },
      windowsHide: true,
    });
    if (this.settings.givesWay && child.pid) lowerPriority(child.pid);
    let errorText = "";
    const end = (cause: string): void => {
      if (this.child === child) this.stop(new WorkerDied(`The compute worker ${cause}. Run the job again.`));
    };
    const temporaryFiles: string[] = [];
    const read = frameReader<WorkerMessage>((message) => {
      if (message.kind === "temporary") temporaryFiles.push(message.path);
      else if (this.child === child) this.receive(message);
    });
    child.stdout.on("data", (chunk: Buffer) => {
      try {
        read(chunk);
      } catch (error) {
        end(`could not be understood (${(error as Error).message})`);
      }
    });
    child.stderr.on("data", (chunk: Buffer) => (errorText = (errorText + chunk).slice(-KEPT_ERROR_CHARACTERS)));
    // A write fails only when the process is gone, and "close" says why.
    child.stdin.on("error", () => undefined);
    child.on("error", (error) => end(`could not be started (${error.message})`));
    child.on("close", (code, signal) => end(causeOfDeath(code, signal, errorText)));
    // A killed worker cannot remove the file that it was writing.
    child.on("close", () => void Promise.allSettled(temporaryFiles.map((path) => rm(path, { force: true }))));
    return (this.child = child);
  }

  /** Ends the process, which cancels its job at any point and gives all its memory back. */
  stop(reason: Error = new JobCancelled()): void {
    // A launcher must live to end what it started on another machine.
    if (this.settings.launcher?.length) this.child?.stdin.end();
    this.child?.kill(this.settings.launcher?.length ? "SIGTERM" : "SIGKILL");
    this.child = undefined;
    this.pending?.reject(reason);
  }

  private receive(message: Exclude<WorkerMessage, { kind: "temporary" }>): void {
    if (message.kind === "progress") this.pending?.onProgress?.(message.progress);
    else if (message.kind === "preview") this.pending?.onPreview?.(message.preview);
    else if (message.kind === "answer") this.pending?.resolve(message.answer);
    else if (message.stack === undefined) this.pending?.reject(new InputError(message.message));
    // After a fault of ours, the threads and the device may be in any state.
    else this.stop(Object.assign(new Error(message.message), { stack: message.stack }));
  }
}

function causeOfDeath(code: number | null, signal: string | null, errorText: string): string {
  if (/out of memory|allocation failed|bad_alloc/i.test(errorText)) return "ran out of memory";
  if (signal === "SIGKILL") return "was killed (SIGKILL), by a user or by the system for lack of memory";
  if (signal) return `was stopped by ${signal}`;
  const lastError = errorText.split("\n").findLast((line) => /error/i.test(line));
  return `ended with exit code ${code}${lastError ? ` (${lastError.trim()})` : ""}`;
}
