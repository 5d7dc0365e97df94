/** What the user must know about the picture, above it. */

import type { ComponentChildren, JSX } from "preact";
import { isProposal } from "../../protocol/job";
import type { ViewerMessage } from "../../protocol/viewer-messages";
import { standInNote } from "../../server/design/stand-in-label";
import { hasEditor, send } from "../host";
import { store, type State } from "../state";
import { Icon, IconButton } from "./parts";

export function Banners({ state }: { state: State }): JSX.Element {
  const { design, notice, outdated, progress, result } = state;
  return (
    <div class="banners">
      {design && notice && (
        <Banner kind={notice.severity} text={notice.text}>
          <IconButton icon="close" title="Dismiss" onClick={() => store.update({ notice: undefined })} />
        </Banner>
      )}
      {progress && (
        <div class="banner running" role="status">
          <span class="text">{progress.stage}</span>
          <progress aria-label="Progress" value={progress.fraction} />
          <HostButton command="cancel" title="Cancel" />
        </div>
      )}
      {result?.report.standIn && <Banner kind="warning" text={standInNote(result.report.standIn)} />}
      {result && outdated && !progress && (
        <Banner kind="warning" text="Outdated: the text has changed since this result was made.">
          <HostButton command="analyze" title="Analyze again" />
        </Banner>
      )}
      {hasEditor && isProposal(result) && !outdated && !progress && (
        <Banner
          kind="information"
          text={`This ${result?.placement ? "placement" : "change"} is a proposal. Your file is unchanged.`}
        >
          <HostButton command="apply" title="Apply" />
          <HostButton command="discard" title="Discard" />
        </Banner>
      )}
    </div>
  );
}

function Banner({ kind, text, children }: { kind: string; text: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class={`banner ${kind}`} role={kind === "error" ? "alert" : "status"}>
      <Icon name={kind} />
      <span class="text">{text}</span>
      {children}
    </div>
  );
}

type HostCommand = Extract<ViewerMessage, { type: "command" }>["command"];

export function HostButton({ command, title }: { command: HostCommand; title: string }): JSX.Element | null {
  return hasEditor ? <button onClick={() => send({ type: "command", command })}>{title}</button> : null;
}
