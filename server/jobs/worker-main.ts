/** The compute worker's process. It answers the requests on its standard input, one at a time. */

import { writeSync } from "node:fs";
import { ComputeError } from "../../native/compute-error";
import { InputError } from "../design/finding";
import { onTemporaryFile } from "../io/write-output";
import { answer } from "./worker/calls";
import { framePieces, frameReader } from "./worker/frames";
import type { WorkerMessage, WorkerRequest } from "./worker/messages";
import { Repeats } from "./worker/repeats";

const STANDARD_OUTPUT = 1;
const FULL_PIPE_PAUSE_MS = 1;
const repeats = new Repeats();
const pauseCell = new Int32Array(new SharedArrayBuffer(4));

/** `onWarm` is called once, when a job has run and so most of the code has been compiled. */
export function serveRequests(onWarm?: () => void): void {
  // Standard output carries frames alone, whatever a library prints.
  console.log = console.info = console.error;
  // Ctrl+C reaches the whole process group, and it is for the caller to say what it means.
  process.on("SIGINT", () => undefined);
  onTemporaryFile((path) => send({ kind: "temporary", path }));
  const afterJob = (): void => {
    onWarm?.();
    onWarm = undefined;
  };
  process.stdin.on(
    "data",
    frameReader<WorkerRequest>((request) => void serve(request, afterJob)),
  );
  process.stdin.on("end", () => process.exit());
}

async function serve(request: WorkerRequest, afterJob: () => void): Promise<void> {
  try {
    repeats.restoreRequest(request);
    const value = await answer(request, {
      onProgress: (progress) => send({ kind: "progress", progress }),
      onPreview: (preview) => send({ kind: "preview", preview }),
    });
    if (request.call === "run" || request.call === "runFiles") afterJob();
    send({ kind: "answer", answer: repeats.shortenAnswer(request.call, value) });
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const isUsersToMend = error instanceof InputError || error instanceof ComputeError;
    send({ kind: "failure", message: error.message, stack: isUsersToMend ? undefined : (error.stack ?? "") });
  }
}

/** Engines do not return to the event loop, so a write that waited for it would hold progress back to the end. */
function send(message: WorkerMessage): void {
  for (const piece of framePieces(message)) {
    for (let written = 0; written < piece.length;) {
      try {
        written += writeSync(STANDARD_OUTPUT, piece, written);
      } catch (error) {
        // Any other failure means that the caller is gone.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") process.exit();
        Atomics.wait(pauseCell, 0, 0, FULL_PIPE_PAUSE_MS);
      }
    }
  }
}
