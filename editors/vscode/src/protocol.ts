// The requests that semi-ls adds to the protocol.

import {
  type DocumentSymbol,
  type Range,
  RequestType,
  type SymbolKind,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  type TextEdit,
} from "vscode-languageclient/node";

export interface Place {
  /** In jq and yq syntax. */
  path: string;
  pointer: string;
  document: number;
  crumbs: { name: string; kind: SymbolKind; range: Range }[];
}

export interface SchemaInUse {
  title: string;
  /** Null for a schema that is built in, or written in the settings. */
  uri: string | null;
  /** A sentence that says why it applies. */
  explanation: string;
  error: string | null;
}

export interface CatalogEntry {
  name: string;
  description: string;
  url: string;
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

export const outlineRequest = new RequestType<
  AboutDocument & { focus: Range[] },
  { symbols: DocumentSymbol[]; isComplete: boolean } | null,
  void
>("semi/outline");

export const languageRequest = new RequestType<AboutDocument, string | null, void>("semi/language");

export const schemasRequest = new RequestType<
  TextDocumentPositionParams,
  SchemaInUse[] | null,
  void
>("semi/schemas");

export const catalogRequest = new RequestType<
  TextDocumentPositionParams,
  CatalogEntry[] | null,
  void
>("semi/catalog");

export const nameSchemaRequest = new RequestType<
  TextDocumentPositionParams & { schema: string },
  TextEdit | null,
  void
>("semi/nameSchema");
