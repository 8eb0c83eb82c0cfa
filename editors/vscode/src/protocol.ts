// The requests that semi-ls adds to the protocol.

import {
  type Range,
  RequestType,
  type SymbolKind,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";

export interface Place {
  /** In jq and yq syntax. */
  path: string;
  pointer: string;
  document: number;
  crumbs: { name: string; kind: SymbolKind; range: Range }[];
}

interface AboutDocument {
  textDocument: TextDocumentIdentifier;
}

export const locateRequest = new RequestType<TextDocumentPositionParams, Place | null, void>(
  "semi/locate",
);

export const findRequest = new RequestType<AboutDocument & { path: string }, Range | null, void>(
  "semi/find",
);

export const languageRequest = new RequestType<AboutDocument, string | null, void>("semi/language");
