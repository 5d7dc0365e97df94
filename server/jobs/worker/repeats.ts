/**
 * After an edit, most of a design and of its result is what the other end of the pipe has already. Each end keeps one
 * of these, so that a library that is the same stays out of a request, and a result that was updated goes as a patch.
 */

import { applyPatch, patchBetween } from "../../../protocol/patches";
import type { Design } from "../../design/design";
import type { Library } from "../../design/library";
import type { CallName } from "./messages";

export class Repeats {
  private library?: Library;
  private result?: unknown;

  shortenRequest<Request extends object>(request: Request): Request {
    const { design } = request as { design?: Design };
    if (!design) return request;
    const isKnown = design.library === this.library;
    this.library = design.library;
    return isKnown ? { ...request, design: { ...design, library: undefined } } : request;
  }

  /** The library is then the same object, so all that was worked out from it holds too. */
  restoreRequest(request: object): void {
    const { design } = request as { design?: { library?: Library } };
    if (design) this.library = design.library ??= this.library;
  }

  shortenAnswer(call: CallName, answer: unknown): unknown {
    const sent = call === "update" ? patchBetween(this.result, answer) : answer;
    this.keep(call, answer);
    return sent;
  }

  restoreAnswer(call: CallName, sent: unknown): unknown {
    const answer = call === "update" ? applyPatch(this.result, sent) : sent;
    this.keep(call, answer);
    return answer;
  }

  private keep(call: CallName, answer: unknown): void {
    if (call === "run" || call === "update") this.result = answer;
  }
}
