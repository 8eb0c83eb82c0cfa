// Hands VS Code only the findings that have changed.
//
// The server publishes for each version of a text. VS Code redraws the whole Outline view for each
// list that it is given, even an equal one, and that holds up the next key.

import * as vscode from "vscode";

export class ChangedFindings implements vscode.Disposable {
  /** What VS Code has, by URI. */
  private readonly shown = new Map<string, vscode.Diagnostic[]>();
  /** The URIs in which an edit has stretched or shrunk a squiggle, whose finding may not have moved. */
  private readonly touched = new Set<string>();
  private readonly listener = vscode.workspace.onDidChangeTextDocument(this.edited, this);

  /** Returns false if VS Code already shows just these. */
  update(uri: vscode.Uri, findings: vscode.Diagnostic[]): boolean {
    const known = this.shown.get(`${uri}`) ?? [];
    if (findings.length > 0) this.shown.set(`${uri}`, findings);
    else this.shown.delete(`${uri}`);
    const wasTouched = this.touched.delete(`${uri}`);
    return (
      wasTouched ||
      known.length !== findings.length ||
      findings.some((finding, at) => describe(finding) !== describe(known[at]))
    );
  }

  dispose(): void {
    this.listener.dispose();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const isTouched = ({ range }: vscode.Diagnostic) =>
      contentChanges.some((change) => change.range.intersection(range));
    if (this.shown.get(`${document.uri}`)?.some(isTouched)) this.touched.add(`${document.uri}`);
  }
}

function describe(finding: vscode.Diagnostic | undefined): string {
  const related = finding?.relatedInformation?.map(({ location }) => location.range);
  return JSON.stringify([
    finding?.range,
    finding?.severity,
    finding?.code,
    finding?.message,
    related,
  ]);
}
